//! Makes each word a shown rule of its own, which rewrites then keep whole and free of blanks.

use super::{Kind, Word, class};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::NumberId;
use crate::grammar::form::Form;
use crate::grammar::{Expr, Grammar, Rule, RuleId, rewrite};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A class of up to this many ASCII characters is as many literals.
const MOST_LISTED: usize = 4;
/// A class with a larger count is one word, since a probe in each round would make the table large.
const MOST_ROUNDS: u32 = 8;

pub struct Wrapped {
    /// Has the language of the grammar as written.
    pub grammar: Grammar,
    /// The word that each shown rule is.
    pub words: BTreeMap<RuleId, Word>,
    /// The numbers that fields use. They and their fields are no words.
    pub counts: BTreeSet<NumberId>,
}

/// `None` if the start rule is the skip rule, which leaves no words.
pub fn wrap(written: &Grammar, is_named: &[bool]) -> Option<Wrapped> {
    if written.skip == Some(written.start) {
        return None;
    }
    let mut wrapped = Wrapped {
        grammar: written.clone(),
        words: BTreeMap::new(),
        counts: BTreeSet::new(),
    };
    for rule in &mut wrapped.grammar.rules {
        rule.public = false;
        rule.body.walk(&mut |expr| {
            if let Expr::Field(field) = expr {
                wrapped.counts.insert(field.number);
            }
        });
    }
    let mut wrapper = Wrapper {
        written,
        is_named,
        has_operators: rewrite::has_operators(written),
        wrapped,
        shared: HashMap::new(),
        is_spelled_out: vec![false; written.rules.len()],
        pending: vec![written.start],
    };
    while let Some(rule) = wrapper.pending.pop() {
        if !std::mem::replace(&mut wrapper.is_spelled_out[rule.0], true) {
            let mut body = written[rule].body.clone();
            wrapper.wrap_words(&mut body);
            wrapper.wrapped.grammar.rules[rule.0].body = body;
        }
    }
    wrapper.keep_words_out_of_words();
    Some(wrapper.wrapped)
}

struct Wrapper<'a> {
    written: &'a Grammar,
    is_named: &'a [bool],
    has_operators: bool,
    wrapped: Wrapped,
    /// The rule for each word's body.
    shared: HashMap<Expr, RuleId>,
    /// The rules that hold words, rather than being part of one.
    is_spelled_out: Vec<bool>,
    pending: Vec<RuleId>,
}

impl Wrapper<'_> {
    fn wrap_words(&mut self, expr: &mut Expr) {
        if let Some(members) = listed_members(expr) {
            let one = |byte| {
                let class = Form::Class(Expr::Bytes(ByteSet::single(byte))).into();
                self.rule_for(class, word(Kind::Literal, [byte]))
            };
            *expr = Expr::Choice(members.iter().map(one).collect());
            return;
        }
        if let Some(word) = self.word(expr) {
            *expr = self.rule_for(std::mem::take(expr), word);
            return;
        }
        let parts = match expr {
            Expr::Rule(rule) => return self.pending.push(*rule),
            Expr::Form(form) => match &mut **form {
                Form::Intersection([left, _]) | Form::Difference([left, _]) => {
                    std::slice::from_mut(left)
                }
                Form::Label(_, item) => std::slice::from_mut(item),
                Form::Levels(alternatives, _) => alternatives,
                _ => return,
            },
            _ => expr.parts_mut(),
        };
        parts.iter_mut().for_each(|part| self.wrap_words(part));
    }

    /// The word that `expr` is, if it is one.
    fn word(&self, expr: &Expr) -> Option<Word> {
        match expr {
            Expr::Bytes(_) => Some(word(Kind::Class, class::describe(expr))),
            Expr::Rule(rule) if self.is_named[rule.0] => {
                Some(word(Kind::Rule, &*self.written[*rule].name))
            }
            Expr::Repeat { item, min, max } if max.unwrap_or(*min) > MOST_ROUNDS => {
                let is_class = |word: &Word| match **item {
                    Expr::Rule(rule) => is_class(&self.written[rule].body),
                    _ => word.kind == Kind::Class,
                };
                self.word(item).filter(is_class)
            }
            Expr::Form(form) => match &**form {
                Form::Literal(literal, _) if !literal.text.is_empty() => {
                    let has_letters = literal.text.iter().any(u8::is_ascii_alphabetic);
                    let ignore_case = literal.ignore_case && has_letters;
                    Some(Word {
                        ignore_case,
                        // An operator may allow only some of its spellings.
                        is_spelled: ignore_case && self.has_operators,
                        ..word(Kind::Literal, &*literal.text)
                    })
                }
                Form::Class(class) => Some(word(Kind::Class, class::describe(class))),
                Form::Number(id, ..) if !self.wrapped.counts.contains(id) => {
                    Some(word(Kind::Rule, "number"))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn rule_for(&mut self, body: Expr, word: Word) -> Expr {
        let Wrapped { grammar, words, .. } = &mut self.wrapped;
        Expr::Rule(*self.shared.entry(body).or_insert_with_key(|body| {
            let rule = RuleId(grammar.rules.len());
            grammar.rules.push(Rule {
                public: true,
                body: body.clone(),
                ..Rule::default()
            });
            words.insert(rule, word);
            rule
        }))
    }

    /// Gives words and counts a copy, as written, of each rule that is also spelled out.
    fn keep_words_out_of_words(&mut self) {
        let rules = &mut self.wrapped.grammar.rules;
        let mut copies = HashMap::new();
        let mut next = 0;
        while next < rules.len() {
            let mut body = std::mem::take(&mut rules[next].body);
            let is_inside = self.is_spelled_out.get(next) != Some(&true);
            rename_inside(&mut body, is_inside, &mut |rule| {
                if self.is_spelled_out.get(rule.0) != Some(&true) {
                    return rule;
                }
                *copies.entry(rule).or_insert_with(|| {
                    rules.push(Rule {
                        public: false,
                        ..self.written[rule].clone()
                    });
                    RuleId(rules.len() - 1)
                })
            });
            rules[next].body = body;
            next += 1;
        }
    }
}

pub fn word(kind: Kind, text: impl Into<Vec<u8>>) -> Word {
    Word {
        kind,
        text: text.into(),
        ignore_case: false,
        is_spelled: kind != Kind::Literal,
    }
}

fn is_class(expr: &Expr) -> bool {
    match expr {
        Expr::Choice(parts) => parts.iter().all(is_class),
        Expr::Form(form) => matches!(**form, Form::Class(_)),
        _ => matches!(expr, Expr::Bytes(_)),
    }
}

/// The members of `expr`, if it is a class that is short enough to list.
fn listed_members(expr: &Expr) -> Option<ByteSet> {
    match expr {
        Expr::Bytes(bytes) if bytes.len() <= MOST_LISTED => {
            Some(*bytes).filter(|bytes| bytes.len() == 1 || bytes.iter().all(|it| it.is_ascii()))
        }
        Expr::Form(form) => match &**form {
            Form::Class(class) => listed_members(class),
            _ => None,
        },
        _ => None,
    }
}

/// Replaces each rule that `expr` names inside a word or a number.
fn rename_inside(expr: &mut Expr, mut is_inside: bool, new: &mut impl FnMut(RuleId) -> RuleId) {
    match expr {
        Expr::Rule(rule) if is_inside => *rule = new(*rule),
        Expr::Form(form) => is_inside |= matches!(**form, Form::Number(..)),
        _ => {}
    }
    (expr.parts_mut().iter_mut()).for_each(|part| rename_inside(part, is_inside, new));
}
