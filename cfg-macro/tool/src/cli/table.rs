//! `cfg-tool table`: every shown rule against every substring.

use super::shown::ShownInput;
use super::{Failure, Status, escape, progress, rejection, report};
use cfg_compiler::grammar::Grammar;
use cfg_tool::engine::{Budget, Checker, Spans};
use std::io::{self, Write};
use std::ops::Range;

/// The most memory that a table may take.
const MOST_BYTES: usize = 1 << 30;

#[derive(clap::Args)]
pub struct Table {
    #[command(flatten)]
    arguments: ShownInput,
}

impl Table {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let (loaded, name, input) = self.arguments.load()?;
        let (grammar, capacity) = (&loaded.grammar, loaded.capacity);
        let length = input.len();
        if length > capacity {
            *status = Status::NoAnswer;
            return Ok(report::error(&format!(
                "the input has {length} bytes and the table {capacity} columns; \
                 try a larger --capacity"
            ))?);
        }
        let mut spans = Spans::new(grammar, Budget::NORMAL)?;
        if spans.bytes(length) > MOST_BYTES {
            return Err(format!("a table of {length} bytes of input would take over 1 GiB").into());
        }
        progress::during("filling the table", || spans.fill(&input));
        let verdict = Checker::new(grammar, Budget::NORMAL)?.check(&input, loaded.limit);
        // A closed pipe must not hide a rejection.
        let written = write(out, grammar, &spans, &input).and_then(|()| out.flush());
        if let Err(error) = verdict {
            rejection::show(&loaded, (&name, &input), error, None, status)?;
        }
        Ok(written?)
    }
}

/// Writes the input, and under it a row for each length of substring.
fn write(out: &mut impl Write, grammar: &Grammar, spans: &Spans, input: &[u8]) -> io::Result<()> {
    let shown = grammar.shown();
    let is_letter = |&rule| grammar[rule].name.chars().count() == 1;
    let separator = if shown.iter().all(is_letter) { "" } else { "," };
    let cell = |span: Range<usize>| {
        let deriving = shown
            .iter()
            .filter(|&&rule| spans.derives(rule, span.clone()));
        let names: Vec<&str> = deriving.map(|&rule| &*grammar[rule].name).collect();
        match names[..] {
            [] => "-".to_owned(),
            _ => names.join(separator),
        }
    };
    let heading = |&byte: &u8| match byte {
        b' ' => "' '".to_owned(),
        _ => escape::visible(&[byte]),
    };
    // Made once to measure and once to write, because a large table's text outgrows the table.
    let row = |length: usize| -> Vec<String> {
        if length == 0 {
            let headings = input.iter().map(heading);
            return [String::new()].into_iter().chain(headings).collect();
        }
        let cells = (0..=input.len() - length).map(|start| cell(start..start + length));
        [length.to_string()].into_iter().chain(cells).collect()
    };
    let mut widths = vec![0; input.len() + 1];
    for row in (0..=input.len()).map(row) {
        for (width, text) in widths.iter_mut().zip(row) {
            *width = text.chars().count().max(*width);
        }
    }
    for row in (0..=input.len()).map(row) {
        let mut line = String::new();
        for (text, width) in row.iter().zip(&widths) {
            line += text;
            line += &" ".repeat(width - text.chars().count() + 2);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
