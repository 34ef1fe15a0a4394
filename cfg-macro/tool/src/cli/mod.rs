//! The command line: one module for each command, and what they share.

mod check;
mod escape;
mod events;
mod excerpt;
mod explain;
mod frames;
mod generate;
mod input;
mod load;
mod progress;
mod rejection;
mod report;
mod shown;
mod size;
mod table;
mod tree;

use cfg_compiler::grammar::rewrite::Refusal;
use cfg_tool::engine::TooLarge;
use clap::Parser;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Try, explain and size a grammar, with the compiler and the kernel that firmware gets.
#[derive(Parser)]
#[command(name = "cfg-tool", version, after_help = STATUSES)]
enum Command {
    /// Validate files or standard input
    Check(check::Check),
    /// Analyse the grammar, and show its size and its Chomsky normal form
    Explain(explain::Explain),
    /// Print the triangular CYK table of an input
    Table(table::Table),
    /// Print the parse tree of an input
    Tree(tree::Tree),
    /// Stream the nodes of a file or standard input as JSON lines
    Events(events::Events),
    /// Cut a file or standard input into sentences, and report what is dropped
    Frames(frames::Frames),
    /// Tell the least capacity, RAM and slots that some samples need
    Size(size::Size),
    /// Print random sentences, or near misses
    Generate(generate::Generate),
}

const STATUSES: &str = "Exit status: 0 accepted, 1 rejected, \
                        2 bad usage, grammar or file, 3 no answer at this capacity";

/// How a run went. Of several outcomes, the one listed last counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Accepted,
    Rejected,
    NoAnswer,
    Failed,
}

/// Why a command stopped short.
enum Failure {
    /// The cause has been shown.
    Reported,
    Message(String),
    Output(io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<TooLarge> for Failure {
    fn from(error: TooLarge) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Message(refusal.message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// `1 rule` or `2 rules`.
fn counted(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Runs the command that the arguments ask for.
pub fn run() -> ExitCode {
    let command = Command::parse();
    let mut out = BufWriter::new(io::stdout().lock());
    // Kept apart from failures, so that a closed pipe does not hide a rejection.
    let mut status = Status::Accepted;
    let outcome = match command {
        Command::Check(check) => check.run(&mut out, &mut status),
        Command::Explain(explain) => explain.run(&mut out),
        Command::Table(table) => table.run(&mut out, &mut status),
        Command::Tree(tree) => tree.run(&mut out, &mut status),
        Command::Events(events) => events.run(&mut out, &mut status),
        Command::Frames(frames) => frames.run(&mut out, &mut status),
        Command::Size(size) => size.run(&mut out, &mut status),
        Command::Generate(generate) => generate.run(&mut out),
    };
    let flushed = out.flush().map_err(Failure::Output);
    let fail = |message: &str| {
        // With standard error gone too, the status is all that is left to say it.
        let _ = report::error(message);
        Status::Failed
    };
    let status = match outcome.and(flushed) {
        Ok(()) => status,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => status,
        Err(Failure::Output(error)) => fail(&format!("cannot write the output: {error}")),
        Err(Failure::Message(message)) => fail(&message),
        Err(Failure::Reported) => Status::Failed,
    };
    ExitCode::from(match status {
        Status::Accepted => 0,
        Status::Rejected => 1,
        Status::Failed => 2,
        Status::NoAnswer => 3,
    })
}
