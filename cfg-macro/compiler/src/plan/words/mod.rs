//! The table behind `report` and `completions`.
//!
//! A sentence is a row of *words*: literals, classes, and matches of rules that go by their name. To
//! learn which words can start at a place, the runtime feeds `check`'s kernel a *probe* there, a few
//! bytes that stand for one word. So the answers are as exact as `check`'s, whatever the operators.
//!
//! | Pass | What then holds |
//! |---|---|
//! | `naming` | It is known which rules go by their name. |
//! | `wrapping` | Each word is a shown rule, and no other rule is shown. |
//! | [`rewrite`] | The grammar is plain, and words are still whole rules. |
//! | `probes` | Wherever a word can stand, so can its probe. |

mod class;
mod measure;
mod naming;
mod probes;
mod wrapping;

use crate::budget::Budget;
use crate::grammar::rewrite::{self, Trailing};
use crate::grammar::{Grammar, analysis};
use crate::plan::check::Check;
use crate::plan::memory::{Limit, Memory};
use crate::syntax::semantics::Semantics;
use crate::table::Table;

// Every grammar gets this table, so it must be quick to build.
const MOST_SYMBOLS: usize = 4000;
const MOST_TABLE_BYTES: usize = 128 * 1024;
/// Past this many, the table would take long to shrink, and be too large or need a chart after all.
const MOST_INLINED_SYMBOLS: usize = 4096;
/// Leaves most rules as calls, which is quick and takes a chart.
const SMALL_BUDGET: Budget = Budget(32);
/// A chart whose worst case is larger gets a pool of this size, since `report` has two on the stack.
const MOST_CHART_BYTES: usize = 32 * 1024;
/// A `#[ram]` that suits `check` may not have reckoned with a chart.
const LEAST_CHART_BYTES: usize = 1024;

/// What a word is, in the order in which a report lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Its text is its bytes.
    Literal,
    /// Its text is the rule's name.
    Rule,
    /// Its text describes the class.
    Class,
    /// Its text is the name of the skip rule.
    Skipped,
}

/// Something that can be expected.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// What it is.
    pub kind: Kind,
    /// What people are shown.
    pub text: Vec<u8>,
    /// Whether it is a literal whose ASCII letters match in either case.
    pub ignore_case: bool,
    /// Whether its probe goes on with the word itself, and then the escape byte.
    pub is_spelled: bool,
}

/// The words of a grammar, and how to probe for them.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// In order.
    pub words: Vec<Word>,
    /// For each word, the least and the greatest byte that it can start with.
    pub first_bytes: Vec<[u8; 2]>,
    /// A probe for each word. All have one length, and their second byte is the escape byte.
    pub probes: Vec<u8>,
    /// A byte that the grammar does not tell from the escape byte, and that is fed in its place. If
    /// there is none, no sentence holds the escape byte.
    pub stand_in: Option<u8>,
    /// Whether some bytes belong to no word: counts and their fields.
    pub has_bare_bytes: bool,
    /// Whether literals match only as whole words.
    pub has_keywords: bool,
}

impl Vocabulary {
    /// For `check`'s own table, which has no probes.
    pub const BYTES: Self = Self {
        words: Vec::new(),
        first_bytes: Vec::new(),
        probes: Vec::new(),
        stand_in: None,
        has_bare_bytes: true,
        has_keywords: false,
    };

    /// The text of all words, and where each one's ends.
    pub fn joined_text(&self) -> (Vec<u8>, Vec<u16>) {
        let mut text = Vec::new();
        let mut append = |word: &Word| {
            text.extend(&word.text);
            text.len() as u16
        };
        let ends = self.words.iter().map(&mut append).collect();
        (text, ends)
    }
}

/// A grammar compiled for errors in words.
pub struct Words {
    /// The grammar with its probes.
    pub table: Table,
    /// What bounds the memory of a kernel that runs it.
    pub limit: Limit,
    /// What the probes stand for.
    pub vocabulary: Vocabulary,
}

impl Words {
    /// Compiles a grammar as it is written. `None` if that is over budget, and bytes must do.
    pub fn new(
        written: &Grammar,
        semantics: &Semantics,
        limit: Limit,
        budget: Budget,
    ) -> Option<Self> {
        if measure::symbols(written) > MOST_SYMBOLS {
            return None;
        }
        let is_named = naming::named_rules(written, semantics);
        let wrapped = wrapping::wrap(written, &is_named)?;
        let plain = rewrite::plain(&wrapped.grammar, Trailing::Skipped).ok()?;
        let is_small = measure::inlined_symbols(&plain) <= MOST_INLINED_SYMBOLS;
        let (probed, vocabulary) = probes::add(plain, &wrapped)?;
        let text: usize = vocabulary.words.iter().map(|word| word.text.len()).sum();
        if text > u16::MAX.into() || !analysis::generating(&probed).contains(probed.start) {
            return None;
        }
        let build = |budget| {
            let table = Check::within(&probed, budget).ok()?.table;
            (table.bytes() <= MOST_TABLE_BYTES).then_some(table)
        };
        let is_affordable = is_small || budget.0 <= SMALL_BUDGET.0;
        let table = is_affordable.then(|| build(budget)).flatten();
        let table = table.or_else(|| build(SMALL_BUDGET))?;
        let limit = match limit {
            _ if table.forks.is_empty() => limit,
            Limit::Ram(bytes) => Limit::Ram(bytes.max(LEAST_CHART_BYTES)),
            _ if Memory::new(&table, limit).ram_attribute() <= MOST_CHART_BYTES => limit,
            _ => Limit::Ram(MOST_CHART_BYTES),
        };
        Memory::checked(&table, limit).ok()?;
        Some(Self {
            table,
            limit,
            vocabulary,
        })
    }
}
