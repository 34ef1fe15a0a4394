//! `cfg-tool check`: validates input as it streams by.

use super::excerpt::Position;
use super::input::Inputs;
use super::load::Source;
use super::progress::Progress;
use super::rejection::{HEAD, Narrator, Rejection};
use super::{Failure, Status, counted, escape, input, report};
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::Recognizer;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// How much of a sentence is kept, so that an error can name words. Past that it names bytes.
const MOST_KEPT: usize = 8 << 20;

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    inputs: Inputs,
}

impl Check {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let loaded = self.source.load()?;
        let checker = loaded.checker()?;
        let narrator = Narrator::new(&loaded);
        for path in &self.inputs.files {
            let name = input::name(path);
            let is_typed = input::is_standard(path) && io::stdin().is_terminal();
            let mut stream = Stream {
                options: &self.inputs,
                name: &name,
                recognizer: checker.recognizer(loaded.limit),
                narrator: &narrator,
                kept: Vec::new(),
                position: Position::START,
                head: Vec::new(),
                fed: 0,
                has_failed: false,
                tally: Tally::default(),
                progress: Progress::new(!is_typed),
                status,
            };
            let read = stream.read(path);
            stream.progress.erase();
            match read {
                Ok(()) => {
                    let name = escape::visible(name.as_bytes());
                    let summary = stream.tally.summary(self.inputs.lines);
                    match writeln!(out, "{name}: {summary}").and_then(|()| out.flush()) {
                        // The exit status covers every file, so a closed pipe does not stop the run.
                        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
                        written => written?,
                    }
                }
                Err(Failure::Message(unreadable)) => {
                    *status = Status::Failed;
                    report::error(&unreadable)?;
                }
                Err(other) => return Err(other),
            }
        }
        Ok(())
    }
}

/// The verdicts on one file: one, or one for each line.
#[derive(Default)]
struct Tally {
    accepted: u64,
    rejected: u64,
    unanswered: u64,
}

impl Tally {
    fn summary(&self, of_lines: bool) -> String {
        let counts = [
            (self.accepted, "accepted"),
            (self.rejected, "rejected"),
            (self.unanswered, "not answered"),
        ];
        let spell = |(count, verdict): (u64, &str)| match count {
            0 => None,
            _ if !of_lines => Some(verdict.to_owned()),
            _ => Some(format!("{} {verdict}", counted(count, "line"))),
        };
        let parts: Vec<String> = counts.into_iter().filter_map(spell).collect();
        match parts[..] {
            [] => "no lines".to_owned(),
            _ => parts.join(", "),
        }
    }
}

/// One file on its way through the recognizer. A sentence is the file, or one of its lines.
struct Stream<'a, 'n> {
    options: &'a Inputs,
    name: &'a str,
    recognizer: Recognizer<'a>,
    narrator: &'a Narrator<'n>,
    /// The first [`MOST_KEPT`] bytes of this sentence.
    kept: Vec<u8>,
    position: Position,
    head: Vec<u8>,
    /// How much of this sentence the recognizer has taken.
    fed: usize,
    has_failed: bool,
    tally: Tally,
    progress: Progress,
    status: &'a mut Status,
}

impl Stream<'_, '_> {
    fn read(&mut self, path: &Path) -> Result<(), Failure> {
        let mut reader = input::Chunks::open(path)?;
        let mut total = 0;
        // A chunk's last CR waits for the next chunk, which tells whether it ends a line.
        let mut chunk = Vec::new();
        loop {
            let fresh = reader.next()?;
            let length = fresh.len();
            self.head.extend(fresh.iter().take(HEAD - self.head.len()));
            chunk.extend(fresh);
            let waiting = usize::from(self.options.lines && length > 0 && chunk.ends_with(b"\r"));
            let ready = chunk.len() - waiting;
            if self.options.lines {
                self.take_lines(&chunk[..ready])?;
            } else {
                self.feed(&chunk)?;
            }
            chunk.drain(..ready);
            if length == 0 || self.has_failed && !self.options.lines {
                break;
            }
            total += length as u64;
            self.progress
                .update(|| format!("{} MB read", total / 1_000_000));
        }
        if !self.options.lines || self.fed > 0 {
            self.end_sentence()?;
        }
        Ok(())
    }

    fn take_lines(&mut self, chunk: &[u8]) -> io::Result<()> {
        for piece in chunk.split_inclusive(|&byte| byte == b'\n') {
            let Some(line) = piece.strip_suffix(b"\n") else {
                return self.feed(piece);
            };
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            self.feed(if self.options.keep_endings {
                piece
            } else {
                line
            })?;
            self.end_sentence()?;
            if !self.options.keep_endings {
                self.position.advance(b"\n");
            }
        }
        Ok(())
    }

    fn feed(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        let fed = self.fed;
        self.fed = fed.saturating_add(bytes.len());
        self.kept
            .extend(&bytes[..bytes.len().min(MOST_KEPT - self.kept.len())]);
        if !self.has_failed
            && let Err(error) = self.recognizer.feed(bytes)
        {
            let taken = error.offset().saturating_sub(fed).min(bytes.len());
            self.position.advance(&bytes[..taken]);
            bytes = &bytes[taken..];
            self.fail(error, bytes)?;
        }
        self.position.advance(bytes);
        Ok(())
    }

    fn end_sentence(&mut self) -> io::Result<()> {
        if !self.has_failed {
            match self.recognizer.finish() {
                Ok(()) => self.tally.accepted += 1,
                Err(error) => self.fail(error, &[])?,
            }
        }
        self.recognizer.reset();
        self.kept.clear();
        self.fed = 0;
        self.has_failed = false;
        Ok(())
    }

    fn fail(&mut self, error: Error, rest: &[u8]) -> io::Result<()> {
        self.has_failed = true;
        match error.kind() {
            ErrorKind::Capacity => self.tally.unanswered += 1,
            _ => self.tally.rejected += 1,
        }
        let drops_endings = self.options.lines && !self.options.keep_endings;
        let wants_ending = b"\r\n".iter().any(|&byte| error.expected().contains(byte));
        let option = self.narrator.loaded.memory_option();
        let more_memory = format!("this is no rejection; try a larger {option}");
        let advice = match (error.kind(), rest) {
            (ErrorKind::Capacity, _) => Some(&*more_memory),
            (_, [b'\n', ..] | [b'\r', b'\n', ..]) if !self.options.lines => {
                Some("to validate each line without its ending, use --lines")
            }
            (_, []) if drops_endings && wants_ending => {
                Some("the line's ending was dropped; --keep-endings leaves it")
            }
            _ => None,
        };
        self.progress.erase();
        let rejection = Rejection {
            error,
            narrator: self.narrator,
            input: (self.kept.len() == self.fed).then_some(&self.kept),
            file: self.name,
            head: &self.head,
            position: &self.position,
            rest,
        };
        rejection.show(advice, self.status)
    }
}
