//! Marks the places that matter to counts with rules of their own, which the other passes keep in order.

use crate::automaton::MachineId;
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::{Encoding, Field, NumberId};
use crate::grammar::{Expr, Grammar, Marker, Rule, RuleId};
use crate::graph;
use crate::numbering::Numbering;
use std::collections::BTreeSet;

/// One run of rounds that the register could count, numbered through the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CounterId(pub usize);

/// How many rounds a counter allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Counter {
    pub id: CounterId,
    /// At least two.
    pub rounds: u32,
    pub bound: Bound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    Exactly,
    AtMost,
    /// Exactly, but any number of further rounds follows.
    AtLeast,
}

/// A counted repetition is `Open (Again item Round)* Close`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signal {
    NumberStart(NumberId, Encoding),
    NumberEnd(NumberId),
    Field(Field),
    Open(Counter),
    Again(CounterId),
    Round(CounterId),
    Close(CounterId),
}

/// Which repetitions are counted in the register.
#[derive(Clone)]
pub struct Selection {
    pub least_rounds: u32,
    pub except: BTreeSet<CounterId>,
}

impl Selection {
    pub const NONE: Self = Self::from(u32::MAX);

    pub const fn from(least_rounds: u32) -> Self {
        Self {
            least_rounds,
            except: BTreeSet::new(),
        }
    }
}

/// The signals of a grammar.
#[derive(Default)]
pub struct Signals {
    /// The rule for the first of them.
    first: usize,
    all: Numbering<Signal>,
}

impl Signals {
    /// The signal that `machine` of the network stands for.
    pub fn of(&self, machine: MachineId) -> Option<Signal> {
        self.all.get(machine.0.checked_sub(self.first)?).copied()
    }

    pub fn machines(&self) -> Vec<MachineId> {
        (self.first..self.first + self.all.len())
            .map(MachineId)
            .collect()
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn counters(&self) -> impl Iterator<Item = Counter> {
        self.all.iter().filter_map(|signal| match signal {
            Signal::Open(counter) => Some(*counter),
            _ => None,
        })
    }
}

/// What the start rule of `grammar` needs, with signals for its fields, their numbers and the `selected`
/// repetitions. `None` if there is nothing to mark.
pub fn insert(grammar: &Grammar, selected: &Selection) -> Option<(Grammar, Signals)> {
    let mut is_needed = false;
    for rule in &grammar.rules {
        rule.body.walk(&mut |expr| match *expr {
            Expr::Field(_) => is_needed = true,
            Expr::Repeat { min, max, .. } => is_needed |= selects(selected, max.unwrap_or(min)),
            _ => {}
        });
    }
    if !is_needed {
        return None;
    }
    let mut grammar = analysis::without_useless(grammar, &[grammar.start]);
    let mut marking = Marking {
        selected,
        used: fields(&grammar).map(|(_, field)| field.number).collect(),
        nullable: analysis::nullable(&grammar),
        recursive: reaching_recursion(&grammar),
        counters: 0,
        signals: Signals {
            first: grammar.rules.len(),
            all: Numbering::default(),
        },
    };
    for rule in &mut grammar.rules {
        marking.mark(&mut rule.body);
    }
    // Any body will do that is neither empty nor useless.
    grammar
        .rules
        .extend(marking.signals.all.iter().map(|_| Rule {
            body: Expr::Bytes(ByteSet::ALL),
            ..Rule::default()
        }));
    Some((grammar, marking.signals))
}

fn selects(selected: &Selection, rounds: u32) -> bool {
    selected.least_rounds != u32::MAX && rounds >= selected.least_rounds.max(2)
}

/// Each counted field, with the written rule that it is in.
pub fn fields(grammar: &Grammar) -> impl Iterator<Item = (RuleId, Field)> + use<> {
    let mut fields = Vec::new();
    for rule in grammar.ids() {
        grammar[rule].body.walk(&mut |expr| {
            if let Expr::Field(field) = expr {
                fields.push((grammar.written(rule), *field));
            }
        });
    }
    fields.into_iter()
}

pub fn rule_with_field(grammar: &Grammar, number: NumberId) -> Option<RuleId> {
    Some(fields(grammar).find(|it| it.1.number == number)?.0)
}

/// For each rule, whether it leads to one that mentions itself, directly or not.
fn reaching_recursion(grammar: &Grammar) -> Vec<bool> {
    let mentions = analysis::mentions(grammar);
    let cyclic = graph::cyclic_components(&mentions);
    graph::reachable(&graph::reversed(&mentions), cyclic.flatten())
}

struct Marking<'a> {
    selected: &'a Selection,
    /// The numbers that some field needs. The others cost nothing.
    used: BTreeSet<NumberId>,
    nullable: RuleSet,
    recursive: Vec<bool>,
    counters: usize,
    signals: Signals,
}

impl Marking<'_> {
    fn mark(&mut self, expr: &mut Expr) {
        let is_countable = matches!(expr, Expr::Repeat { item, min, max }
            if selects(self.selected, max.unwrap_or(*min))
                && !analysis::is_nullable(item, &self.nullable)
                && !item.references().iter().any(|rule| self.recursive[rule.0]));
        expr.parts_mut().iter_mut().for_each(|part| self.mark(part));
        *expr = match *expr {
            Expr::Marker(Marker::NumberStart(number, encoding)) if self.used.contains(&number) => {
                self.signal(Signal::NumberStart(number, encoding))
            }
            Expr::Marker(Marker::NumberEnd(number)) if self.used.contains(&number) => {
                self.signal(Signal::NumberEnd(number))
            }
            Expr::Field(field) => self.signal(Signal::Field(field)),
            Expr::Repeat { ref item, min, max } if is_countable => {
                let parts = match max {
                    Some(max) => [(min, Bound::Exactly), (max - min, Bound::AtMost)],
                    None => [(min, Bound::AtLeast), (0, Bound::AtMost)],
                };
                let counted = parts.map(|(rounds, bound)| self.counted(item, rounds, bound));
                if counted.iter().all(Option::is_none) || size(item) > MOST_ITEM_SIZE {
                    return;
                }
                let [required, optional] = counted;
                let plain = |min, max| (**item).clone().repeat(min, max);
                Expr::Sequence(vec![
                    required.unwrap_or_else(|| plain(min, Some(min))),
                    optional.unwrap_or_else(|| plain(0, max.map(|max| max - min))),
                ])
            }
            _ => return,
        };
    }

    fn counted(&mut self, item: &Expr, rounds: u32, bound: Bound) -> Option<Expr> {
        let id = CounterId(self.counters);
        self.counters += 1;
        if !selects(self.selected, rounds) || self.selected.except.contains(&id) {
            return None;
        }
        let again = self.signal(Signal::Again(id));
        let round = Expr::Sequence(vec![again, item.clone(), self.signal(Signal::Round(id))]);
        Some(Expr::Sequence(vec![
            self.signal(Signal::Open(Counter { id, rounds, bound })),
            round.repeat(0, None),
            self.signal(Signal::Close(id)),
        ]))
    }

    fn signal(&mut self, signal: Signal) -> Expr {
        Expr::Rule(RuleId(self.signals.first + self.signals.all.number(signal)))
    }
}

/// A counted repetition has its item twice, so counts within counts must stop somewhere.
const MOST_ITEM_SIZE: usize = 512;

fn size(expr: &Expr) -> usize {
    1 + expr.parts().iter().map(size).sum::<usize>()
}
