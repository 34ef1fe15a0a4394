//! Runs a small scripting language as it arrives: `cargo run --example script < examples/samples/script.txt`.
//!
//! Nodes end in the order in which a stack machine wants them, so events compile to code in one
//! pass. Each top-level statement runs once it is complete, and the text is never stored.

#[path = "../job/mod.rs"]
pub mod job;
mod machine;
#[cfg(test)]
mod tests;

use cfg_runtime::cfg_grammar;
use core::fmt::{self, Write};
use machine::{Fault, Machine, WORD};

cfg_grammar! {
    #[skip(blank)]
    #[capacity(16)]
    grammar script {
        program       -> statement*;
        statement     -> define | assign | print | branch | repeat | block;
        block         -> "{" statement* "}";
        pub define    -> "let" target "=" expr ";";
        pub assign    -> target "=" expr ";";
        pub print     -> "print" expr ";";
        pub branch    -> "if" condition block ("else" otherwise)?;
        pub otherwise -> block | branch;
        pub repeat    -> "while" condition block;
        pub condition -> expr;

        pub expr -> number | variable | "(" expr ")"
            > sign expr
            > expr times expr
            > expr plus expr
            > expr compare expr;

        pub sign     -> "-" | "!";
        /// Three slashes start a comment, and not a division and then a comment.
        #[token] pub times -> "*" | "%" | "/" !"/";
        pub plus     -> "+" | "-";
        pub compare  -> "==" | "!=" | "<" | "<=" | ">" | ">=";
        pub target   -> name;
        pub variable -> name;
        #[word] name -> ['a'..='z' | '_'] ['a'..='z' | '0'..='9' | '_']*;
        #[token] pub number -> ['0'..='9']+;
        blank        -> [' ' | '\t' | '\r' | '\n'] | "//" [^ b'\n']*;
    }
}

/// The interpreter. It stops at the first fault.
pub struct Script {
    /// An operator may yet come and wrap an expression, so its nodes and text wait until it ends.
    events: script::Events<WORD, 340, 128>,
    machine: Machine,
    has_failed: bool,
}

impl Script {
    /// Runs what `chunk` completes, or with `None` what the end of the input does.
    fn take(&mut self, mut chunk: Option<&[u8]>, out: &mut dyn Write) -> fmt::Result {
        let mut written = Ok(());
        let mut print = |value| written = written.and_then(|()| writeln!(out, "{value}"));
        let mut run = || loop {
            let event = match &mut chunk {
                _ if self.has_failed => None,
                Some(rest) => self.events.next(rest)?,
                None => self.events.finish()?,
            };
            let Some(event) = event else { return Ok(()) };
            if self.machine.compile(event)? {
                self.machine.run(&mut print)?;
            }
        };
        let outcome = run();
        self.has_failed |= outcome.is_err();
        written.and(match outcome {
            Ok(()) => Ok(()),
            Err(Fault::Syntax(error)) => writeln!(out, "error: {error}"),
            Err(Fault::Script(message)) => writeln!(out, "error: {message}"),
        })
    }
}

impl job::Job for Script {
    const NEW: Self = Self {
        events: script::Events::new(),
        machine: Machine::NEW,
        has_failed: false,
    };
    const RAM_BUDGET: usize = 4096;

    fn feed(&mut self, chunk: &[u8], out: &mut dyn Write) -> fmt::Result {
        self.take(Some(chunk), out)
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        self.take(None, out)
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    job::main::<Script>()
}
