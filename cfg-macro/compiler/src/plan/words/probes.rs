//! Lets a probe stand in for each word of a plain grammar.
//!
//! A probe is a byte that the word can start with, the escape byte, and the word's number. That first
//! byte lets one byte of lookahead choose among probes wherever it chooses among words, so they add
//! no chart. Before a counted field no choice may be open, so there it is the escape byte too.
//!
//! | Word | Its rule also derives |
//! |---|---|
//! | A literal, whose text the runtime compares | `probe` |
//! | Any other | `probe word escape` |
//! | Skipped text | `probe word? escape` |

use super::wrapping::{Wrapped, word};
use super::{Kind, Vocabulary, Word, measure};
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Encoding;
use crate::grammar::{Expr, Grammar, Marker, RuleId, analysis};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// After the escape byte, these spell a word's number. Few digits make few classes of bytes.
const DIGITS: RangeInclusive<u8> = b'a'..=b'p';

/// `None` if no byte can be spared for the escape.
pub fn add(plain: Grammar, wrapped: &Wrapped) -> Option<(Grammar, Vocabulary)> {
    let mut grammar = analysis::without_useless(&plain, &[plain.start]);
    let (escape, stand_in) = spare_byte(&grammar, wrapped)?;
    let nullable = analysis::nullable(&grammar);
    let first = measure::first_bytes(&grammar, &nullable);
    let word_of = |rule: RuleId| {
        let written = grammar.written(rule);
        if first[rule.0].is_empty() {
            None
        } else if Some(written) == wrapped.grammar.skip && !nullable.contains(rule) {
            Some(word(Kind::Skipped, &*wrapped.grammar[written].name))
        } else {
            (wrapped.words.get(&written).filter(|_| grammar[rule].public)).cloned()
        }
    };
    let word_rules: Vec<Option<Word>> = grammar.ids().map(word_of).collect();
    let mut starts: BTreeMap<&Word, ByteSet> = BTreeMap::new();
    for (word, &bytes) in word_rules.iter().zip(&first) {
        if let Some(word) = word {
            *starts.entry(word).or_default() |= bytes - ByteSet::single(escape);
        }
    }
    let words: Vec<Word> = starts.keys().copied().cloned().collect();
    let extremes = |bytes: &ByteSet| Some([bytes.first()?, bytes.iter().last()?]);
    let first_bytes: Vec<[u8; 2]> = starts.values().map(extremes).collect::<Option<_>>()?;
    let has_counts = !wrapped.counts.is_empty();
    let probe = |number: usize| {
        let lead = if has_counts {
            escape
        } else {
            first_bytes[number][0]
        };
        [lead, escape]
            .into_iter()
            .chain(digits(number, words.len()))
    };

    let byte = |byte| Expr::Bytes(ByteSet::single(byte));
    let mut literals = vec![None; grammar.rules.len()];
    for ((rule, word), literal) in grammar.rules.iter_mut().zip(&word_rules).zip(&mut literals) {
        make_room(&mut rule.body, escape, wrapped);
        let Some(word) = word else { continue };
        let body = std::mem::take(&mut rule.body);
        let mut probed: Vec<Expr> = probe(words.binary_search(word).ok()?).map(byte).collect();
        match word.kind {
            Kind::Skipped => probed.extend([body.clone().repeat(0, Some(1)), byte(escape)]),
            _ if word.is_spelled => probed.extend([body.clone(), byte(escape)]),
            _ => {}
        }
        rule.body = Expr::Choice(vec![body, Expr::Sequence(probed)]);
        if word.kind == Kind::Literal && rule.body.references().is_empty() {
            *literal = Some(rule.body.clone());
        }
    }
    // As a rule, a literal with many uses would be over the budget for inlining.
    (grammar.rules.iter_mut()).for_each(|rule| inline(&mut rule.body, &literals));

    let vocabulary = Vocabulary {
        probes: (0..words.len()).flat_map(probe).collect(),
        words,
        first_bytes,
        stand_in,
        has_bare_bytes: has_counts,
        has_keywords: wrapped.grammar.word.is_some(),
    };
    (!vocabulary.words.is_empty()).then_some((grammar, vocabulary))
}

fn digits(number: usize, words: usize) -> impl Iterator<Item = u8> {
    let base = DIGITS.len();
    let places = (words - 1).max(1).ilog(base) + 1;
    let digit = move |place| DIGITS.start() + (number / base.pow(place) % base) as u8;
    (0..places).rev().map(digit)
}

/// A byte that no sentence holds, or else one that the grammar does not tell from a second.
fn spare_byte(grammar: &Grammar, wrapped: &Wrapped) -> Option<(u8, Option<u8>)> {
    let mut sets = BTreeSet::new();
    let mut counts_any_byte = false;
    for rule in &grammar.rules {
        rule.body.walk(&mut |expr| match expr {
            Expr::Bytes(bytes) => _ = sets.insert(*bytes),
            Expr::Field(field) => _ = sets.insert(field.item),
            Expr::Marker(Marker::NumberStart(id, encoding)) if wrapped.counts.contains(id) => {
                counts_any_byte |= !matches!(encoding, Encoding::Decimal | Encoding::Hex);
            }
            _ => {}
        });
    }
    let candidates: ByteSet = (0..=u8::MAX)
        .filter(|it| !it.is_ascii_alphanumeric())
        .collect();
    if let Some(unused) = sets
        .iter()
        .fold(candidates, |rest, &set| rest - set)
        .first()
    {
        return Some((unused, None));
    }
    let pair = |byte: u8| {
        let refine =
            |like: ByteSet, &set: &ByteSet| like & if set.contains(byte) { set } else { !set };
        let alike = sets.iter().fold(candidates - ByteSet::single(byte), refine);
        Some((byte, Some(alike.first()?)))
    };
    candidates
        .iter()
        .find_map(pair)
        .filter(|_| !counts_any_byte)
}

/// Takes `escape` out of every class, and drops the markers that no count needs.
fn make_room(expr: &mut Expr, escape: u8, wrapped: &Wrapped) {
    match expr {
        Expr::Bytes(bytes) => *bytes = *bytes - ByteSet::single(escape),
        Expr::Field(field) => field.item = field.item - ByteSet::single(escape),
        Expr::Marker(Marker::NumberStart(id, _) | Marker::NumberEnd(id))
            if wrapped.counts.contains(id) => {}
        Expr::Marker(_) => *expr = Expr::EMPTY,
        _ => (expr.parts_mut().iter_mut()).for_each(|part| make_room(part, escape, wrapped)),
    }
}

fn inline(expr: &mut Expr, bodies: &[Option<Expr>]) {
    match expr {
        Expr::Rule(rule) => {
            if let Some(body) = &bodies[rule.0] {
                *expr = body.clone();
            }
        }
        _ => (expr.parts_mut().iter_mut()).for_each(|part| inline(part, bodies)),
    }
}
