//! Compiles events to code for a stack machine, and runs that.

use super::script::Rule;
use cfg_runtime::Event;
use heapless::Vec;

/// The longest name or number.
pub const WORD: usize = 12;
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

pub enum Fault {
    Syntax(cfg_runtime::Error),
    Script(&'static str),
}

impl From<cfg_runtime::Error> for Fault {
    fn from(error: cfg_runtime::Error) -> Self {
        Self::Syntax(error)
    }
}

/// Compiles one statement after another, and keeps the variables between them.
pub struct Machine {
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
    pub const NEW: Self = Self {
        variables: Vec::new(),
        code: Vec::new(),
        depth: 0,
        operators: Vec::new(),
        labels: Vec::new(),
        target: Vec::new(),
    };

    /// Tells whether a top-level statement is complete.
    pub(super) fn compile(&mut self, event: Event<'_, Rule>) -> Result<bool, Fault> {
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

    pub(super) fn run(&mut self, print: &mut dyn FnMut(i32)) -> Result<(), Fault> {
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
