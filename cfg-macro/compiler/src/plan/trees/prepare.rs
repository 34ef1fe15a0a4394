//! Rewrites notes as rules and counted fields as bytes, so that later stages need no cases for them.

use crate::automaton::disjoint;
use crate::budget::TooLarge;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Field;
use crate::grammar::{Expr, Grammar, Marker, Rule, RuleId};
use std::collections::BTreeSet;

pub struct Prepared {
    pub grammar: Grammar,
    /// The first shown rule that stands for a note.
    pub notes: usize,
    pub stand_in: Option<StandIn>,
}

impl Prepared {
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let (notes, mut grammar) = (grammar.shown().len(), grammar.clone());
        show_fields(&mut grammar);
        notes_to_rules(&mut grammar);
        let stand_in = fields_to_bytes(&mut grammar)?;
        Ok(Self {
            grammar,
            notes,
            stand_in,
        })
    }
}

/// Gives each field whose item is a shown rule a copy of that rule.
fn show_fields(grammar: &mut Grammar) {
    let (written, mut copies) = (grammar.clone(), Vec::new());
    grammar.walk_mut(&mut |expr| {
        if let Expr::Field(Field {
            rule: Some(rule), ..
        }) = *expr
            && written.is_shown(rule)
        {
            let copy = Expr::Rule(RuleId(written.rules.len() + copies.len()));
            let body = std::mem::replace(expr, copy);
            copies.push(Rule {
                body,
                origin: Some(rule),
                ..written[rule].clone()
            });
        }
    });
    grammar.rules.append(&mut copies);
}

/// Makes each note an empty shown rule. They come last, so they only break ties.
fn notes_to_rules(grammar: &mut Grammar) {
    let first = grammar.rules.len();
    let mut end = first;
    grammar.walk_mut(&mut |expr| {
        if let Expr::Marker(Marker::Note(note)) = *expr {
            let rule = first + usize::from(note);
            (*expr, end) = (Expr::Rule(RuleId(rule)), end.max(rule + 1));
        }
    });
    let note = Rule {
        public: true,
        body: Expr::EMPTY,
        ..Rule::default()
    };
    grammar.rules.resize(end, note);
}

/// A byte that stands for a whole counted field while the grammar is compiled.
#[derive(Clone, Copy)]
pub struct StandIn {
    pub byte: u8,
    /// A byte that the grammar does not tell from it, and whose class it joins at run time.
    pub twin: u8,
}

/// Makes each field one byte that nothing else matches, if there are any.
fn fields_to_bytes(grammar: &mut Grammar) -> Result<Option<StandIn>, TooLarge> {
    let (mut sets, mut has_fields) = (BTreeSet::from([ByteSet::ALL]), false);
    grammar.walk_mut(&mut |expr| has_fields |= matches!(expr, Expr::Field(_)));
    if !has_fields {
        return Ok(None);
    }
    grammar.walk_mut(&mut |expr| {
        if let Expr::Bytes(bytes) = expr {
            sets.insert(*bytes);
        }
    });
    let sets: Vec<_> = sets.into_iter().map(|set| (set, ())).collect();
    let pair = |(class, _): &(ByteSet, _)| {
        Some(StandIn {
            byte: class.iter().nth(1)?,
            twin: class.first()?,
        })
    };
    let stand_in = disjoint(&sets).iter().find_map(pair).ok_or(TooLarge)?;
    let taken = ByteSet::single(stand_in.byte);
    grammar.walk_mut(&mut |expr| match expr {
        Expr::Bytes(bytes) => *bytes = *bytes - taken,
        Expr::Field(_) => *expr = Expr::Bytes(taken),
        _ => {}
    });
    Ok(Some(stand_in))
}

impl StandIn {
    /// Moves the byte to its twin's class, and tells which class that leaves for fields.
    pub fn restore(self, classes: &mut [ByteSet]) -> Option<usize> {
        let field = classes.iter().position(|class| class.contains(self.byte))?;
        let twin = classes.iter().position(|class| class.contains(self.twin))?;
        classes[field] = classes[field] - ByteSet::single(self.byte);
        classes[twin] |= ByteSet::single(self.byte);
        // Otherwise no field can be reached.
        classes[field].is_empty().then_some(field)
    }
}
