//! `cfg-tool events`: the nodes of a stream, as JSON lines.

use super::excerpt::Position;
use super::load::Source;
use super::rejection::{HEAD, Narrator, Rejection};
use super::shown::Shown;
use super::{Failure, Status, escape, input};
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_runtime::{ErrorKind, Event};
use cfg_tool::engine::{Budget, Room, TreeBuilder};
use clap::builder::RangedU64ValueParser;
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Events {
    #[command(flatten)]
    source: Source,
    /// The stream; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    file: PathBuf,
    #[command(flatten)]
    shown: Shown,
    /// The longest leaf that comes whole, as `TEXT` in `Events::<TEXT>`
    #[arg(long, value_name = "N", default_value_t = 4096, value_parser = size())]
    text: usize,
    /// Words for the nodes of a doubt, as its `SLOTS`
    #[arg(long, value_name = "N", default_value_t = 1 << 22, value_parser = size())]
    slots: usize,
    /// Bytes for the text of a doubt, as its `HELD`
    #[arg(long, value_name = "N", default_value_t = 1 << 20, value_parser = size())]
    held: usize,
}

fn size() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=1 << 28)
}

impl Events {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let loaded = self.shown.load(&self.source)?;
        let builder = TreeBuilder::new(&loaded.grammar, Budget::NORMAL)?;
        let mut events = builder.events(Room {
            text: self.text,
            slots: self.slots,
            held: self.held,
            capacity: loaded.capacity,
            limit: loaded.limit,
        });
        let name = input::name(&self.file);
        let mut reader = input::Chunks::open(&self.file)?;
        let (mut position, mut head) = (Position::START, Vec::new());
        loop {
            let chunk = reader.next()?;
            head.extend(chunk.iter().take(HEAD - head.len()));
            let mut rest = chunk;
            let outcome = loop {
                match events.pull((!chunk.is_empty()).then_some(&mut rest)) {
                    Ok(Some(event)) => write(out, &loaded.grammar, event)?,
                    other => break other.map(drop),
                }
            };
            // A live port may have nothing more for a long time.
            out.flush()?;
            position.advance(&chunk[..chunk.len() - rest.len()]);
            if let Err(error) = outcome {
                let advice = "this is no rejection; try a larger --capacity, --slots or --held";
                let rejection = Rejection {
                    error,
                    narrator: &Narrator::new(&loaded),
                    input: None,
                    file: &name,
                    head: &head,
                    position: &position,
                    rest,
                };
                return Ok(rejection.show(
                    (error.kind() == ErrorKind::Capacity).then_some(advice),
                    status,
                )?);
            }
            if chunk.is_empty() {
                return Ok(());
            }
        }
    }
}

fn write(out: &mut impl Write, grammar: &Grammar, event: Event<'_, RuleId>) -> io::Result<()> {
    let (kind, rule, bytes) = match event {
        Event::Leaf(rule, bytes) => ("leaf", Some(rule), Some(bytes)),
        Event::Enter(rule) => ("enter", Some(rule), None),
        Event::Exit(rule) => ("exit", Some(rule), None),
        Event::Text(bytes) => ("text", None, Some(bytes)),
        _ => unreachable!("the tool pins the runtime's version"),
    };
    write!(out, r#"{{"event":"{kind}""#)?;
    if let Some(rule) = rule {
        write!(out, r#","rule":{}"#, escape::json(&grammar[rule].name))?;
    }
    if let Some(bytes) = bytes {
        write!(out, ",{}", escape::json_member(bytes))?;
    }
    writeln!(out, "}}")
}
