//! Runs a small scripting language as it arrives: `cargo run --example script < examples/samples/script.txt`.
//!
//! Nodes end in the order in which a stack machine wants them, so events compile to code in one
//! pass. Each top-level statement runs once it is complete, and the text is never stored.

#[path = "job/mod.rs"]
pub mod job;

use cfg_runtime::{Event, cfg_grammar};
use core::fmt::{self, Write};
use heapless::Vec;
use script::Rule;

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

/// The longest name or number.
const WORD: usize = 12;
/// How many instructions one top-level statement may run.
const MOST_STEPS: u32 = 1_000_000;
const TOO_LARGE: Fault = Fault::Script("the statement is too large");

#[derive(Clone, Copy)]
enum Instruction {
    Push(i32),
    Load(usize),
    Store(usize),
    Unary(fn(i32) -> Option<i32>),
    Binary(fn(i32, i32) -> Option<i32>),
    Print,
    Jump(usize),
    JumpIfZero(usize),
}

enum Fault {
    Syntax(cfg_runtime::Error),
    Script(&'static str),
}

impl From<cfg_runtime::Error> for Fault {
    fn from(error: cfg_runtime::Error) -> Self {
        Self::Syntax(error)
    }
}

/// Compiles one statement after another, and keeps the variables between them.
struct Machine {
    variables: Vec<(Vec<u8, WORD>, i32), 12>,
    code: Vec<Instruction, 80>,
    /// How many nodes are open below the root.
    depth: u16,
    /// The operators whose nodes are open, each with its node's depth.
    operators: Vec<(Instruction, u16), 24>,
    /// Where each open loop starts, and the jumps that still lack a target.
    labels: Vec<u8, 32>,
    target: Vec<u8, WORD>,
}

impl Machine {
    /// Tells whether a top-level statement is complete.
    fn compile(&mut self, event: Event<'_, Rule>) -> Result<bool, Fault> {
        match event {
            Event::Enter(Rule::Program) | Event::Exit(Rule::Program) => return Ok(false),
            Event::Leaf(rule, text) => self.leaf(rule, text)?,
            Event::Enter(rule) => self.enter(rule)?,
            Event::Exit(rule) => self.exit(rule)?,
            _ => return Err(Fault::Script("a name or number is too long")),
        }
        Ok(self.depth == 0)
    }

    fn leaf(&mut self, rule: Rule, text: &[u8]) -> Result<(), Fault> {
        use Instruction::{Binary, Load, Push, Unary};
        let operator = match (rule, text) {
            (Rule::Target, _) => {
                self.target = Vec::from_slice(text).map_err(|_| TOO_LARGE)?;
                return Ok(());
            }
            (Rule::Variable, _) => return self.emit(Load(self.find(text)?)),
            (Rule::Number, _) => {
                let number = str::from_utf8(text).ok().and_then(|it| it.parse().ok());
                return self.emit(Push(number.ok_or(Fault::Script("a number is too large"))?));
            }
            (Rule::Sign, b"-") => Unary(i32::checked_neg),
            (Rule::Sign, _) => Unary(|a| Some((a == 0).into())),
            (_, b"*") => Binary(i32::checked_mul),
            (_, b"/") => Binary(i32::checked_div),
            (_, b"%") => Binary(i32::checked_rem),
            (_, b"+") => Binary(i32::checked_add),
            (_, b"-") => Binary(i32::checked_sub),
            (_, b"==") => Binary(|a, b| Some((a == b).into())),
            (_, b"!=") => Binary(|a, b| Some((a != b).into())),
            (_, b"<") => Binary(|a, b| Some((a < b).into())),
            (_, b"<=") => Binary(|a, b| Some((a <= b).into())),
            (_, b">") => Binary(|a, b| Some((a > b).into())),
            _ => Binary(|a, b| Some((a >= b).into())),
        };
        (self.operators.push((operator, self.depth))).map_err(|_| TOO_LARGE)
    }

    fn enter(&mut self, rule: Rule) -> Result<(), Fault> {
        self.depth = self.depth.checked_add(1).ok_or(TOO_LARGE)?;
        match rule {
            Rule::Repeat => self.label(),
            Rule::Otherwise => {
                self.land_jump(1);
                self.label()?;
                self.emit(Instruction::Jump(0))
            }
            _ => Ok(()),
        }
    }

    fn exit(&mut self, rule: Rule) -> Result<(), Fault> {
        self.depth -= 1;
        match rule {
            Rule::Expr => match self.operators.last() {
                Some(&(operator, depth)) if depth > self.depth => {
                    self.operators.pop();
                    self.emit(operator)
                }
                _ => Ok(()),
            },
            Rule::Define | Rule::Assign => {
                if rule == Rule::Define && self.find(&self.target).is_err() {
                    let added = self.variables.push((self.target.clone(), 0));
                    added.map_err(|_| Fault::Script("there are too many variables"))?;
                }
                self.emit(Instruction::Store(self.find(&self.target)?))
            }
            Rule::Print => self.emit(Instruction::Print),
            Rule::Condition => {
                self.label()?;
                self.emit(Instruction::JumpIfZero(0))
            }
            Rule::Repeat => {
                self.land_jump(1);
                let start = self.labels.pop().unwrap_or(0);
                self.emit(Instruction::Jump(start.into()))
            }
            Rule::Branch => {
                self.land_jump(0);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn find(&self, name: &[u8]) -> Result<usize, Fault> {
        let found = self.variables.iter().position(|it| it.0 == name);
        found.ok_or(Fault::Script("a variable is used before its `let`"))
    }

    fn emit(&mut self, instruction: Instruction) -> Result<(), Fault> {
        self.code.push(instruction).map_err(|_| TOO_LARGE)
    }

    /// Remembers the place of the next instruction.
    fn label(&mut self) -> Result<(), Fault> {
        (self.labels.push(self.code.len() as u8)).map_err(|_| TOO_LARGE)
    }

    /// Makes the last open jump land `ahead` instructions past the code so far.
    fn land_jump(&mut self, ahead: usize) {
        let here = self.code.len() + ahead;
        let jump = self
            .labels
            .pop()
            .and_then(|at| self.code.get_mut(usize::from(at)));
        if let Some(Instruction::Jump(target) | Instruction::JumpIfZero(target)) = jump {
            *target = here;
        }
    }

    fn run(&mut self, print: &mut dyn FnMut(i32)) -> Result<(), Fault> {
        let (mut stack, mut next) = (Vec::<i32, 37>::new(), 0);
        for _ in 0..MOST_STEPS {
            let Some(&instruction) = self.code.get(next) else {
                self.code.clear();
                return Ok(());
            };
            next += 1;
            let mut pop = || stack.pop().unwrap_or(0);
            let result = match instruction {
                Instruction::Push(number) => Some(number),
                Instruction::Load(variable) => Some(self.variables[variable].1),
                Instruction::Unary(apply) => apply(pop()),
                Instruction::Binary(apply) => {
                    let right = pop();
                    apply(pop(), right)
                }
                effect => {
                    match effect {
                        Instruction::Store(variable) => self.variables[variable].1 = pop(),
                        Instruction::Print => print(pop()),
                        Instruction::Jump(target) => next = target,
                        Instruction::JumpIfZero(target) if pop() == 0 => next = target,
                        _ => {}
                    }
                    continue;
                }
            };
            let result = result.ok_or(Fault::Script("overflow or division by zero"))?;
            stack.push(result).map_err(|_| TOO_LARGE)?;
        }
        Err(Fault::Script("the statement runs too long"))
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
        machine: Machine {
            variables: Vec::new(),
            code: Vec::new(),
            depth: 0,
            operators: Vec::new(),
            labels: Vec::new(),
            target: Vec::new(),
        },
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

#[cfg(test)]
mod tests {
    fn run(script: &str) -> String {
        super::job::transcript::<super::Script>(script).replace('\n', " ")
    }

    #[test]
    fn the_sample_runs() {
        assert_eq!(
            run(include_str!("samples/script.txt")),
            "21 2 3 5 7 11 13 17 19 -1 0 1 7 1 "
        );
    }

    #[test]
    fn words_and_comments_mean_what_they_seem_to() {
        assert_eq!(run("// print 6;"), "");
        assert_eq!(run("let letter = 0; letter = 1; print letter;"), "1 ");
        assert_eq!(
            run("print 8 /// half\n - 2; print 8 / // half\n 2;"),
            "6 4 "
        );
        assert!(run("printer;").starts_with("error: unexpected ';'"));
        assert!(run("let if = 1;").starts_with("error: unexpected ' '"));
    }

    #[test]
    fn operators_have_their_precedence() {
        assert_eq!(
            run("print 9-3-2; print -2*3+4; print 1+1==2; print!0+1;"),
            "4 -2 1 2 "
        );
    }

    #[test]
    fn blocks_and_brackets_nest_to_sixteen() {
        let nest = |open: &str, inside, close: &str| open.repeat(16) + inside + &close.repeat(16);
        assert_eq!(run(&format!("print {};", nest("(1 + ", "1", ")"))), "17 ");
        assert_eq!(run(&nest("if 1 { ", "print 5;", " }")), "5 ");
    }

    #[test]
    fn a_script_may_be_far_longer_than_the_ram() {
        let script = format!(
            "let n = 0; {} print n;",
            "n = n + 1; // one more\n".repeat(1000)
        );
        assert_eq!(run(&script), "1000 ");
    }

    #[test]
    fn the_first_fault_stops_it() {
        for (script, expected) in [
            (
                "print 1; print 1 / 0; print 2;",
                "1 error: overflow or division by zero ",
            ),
            ("x = 1;", "error: a variable is used before its `let` "),
            ("while 1 {}", "error: the statement runs too long "),
            (
                "let a_very_long_name = 1;",
                "error: a name or number is too long ",
            ),
        ] {
            assert_eq!(run(script), expected);
        }
        assert!(run("print 1; if 1 { print 2;").starts_with("1 error: "));
    }
}
