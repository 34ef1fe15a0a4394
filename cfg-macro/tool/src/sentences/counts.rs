//! Draws numbers that the fields after them can follow, and fills those fields.
//!
//! A number is derived like anything else, so it fits its rule. If it makes a count negative or the
//! sentence too long, it is derived again, leaning towards small digits.

use super::Draft;
use crate::productions::{Counting, Productions, Symbol};
use cfg_compiler::grammar::RuleId;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::count::{Encoding, Field, NumberId};
use fastrand::Rng;
use std::collections::HashMap;

/// No field ends past this many bytes.
pub const LONGEST: usize = 1 << 24;

/// How often one number is derived again before it is taken as it is.
const REDRAWS: usize = 200;

/// Over this many redraws, the chance of a least digit climbs from none to nearly certain.
const RAMP: usize = 20;

/// A number that is being derived, and the draft as it was at its start.
struct Open {
    number: NumberId,
    encoding: Encoding,
    start: usize,
    pending: Vec<Symbol>,
    slack: usize,
    /// The least count that is taken at first, or most wide numbers would come out as 0.
    floor: usize,
    redraws: usize,
}

pub struct Counts<'a> {
    roles: &'a HashMap<RuleId, Counting>,
    open: Vec<Open>,
    values: HashMap<NumberId, Option<u32>>,
    limit: usize,
}

impl<'a> Counts<'a> {
    /// For a sentence in which no field may end past `limit`.
    pub fn new(plain: &'a Productions, limit: usize) -> Self {
        Self {
            roles: &plain.counting,
            open: Vec::new(),
            values: HashMap::new(),
            limit,
        }
    }

    /// One of `bytes`, which are not none.
    pub fn byte(&self, rng: &mut Rng, bytes: ByteSet) -> u8 {
        let redraws = self.open.last().map_or(0, |open| open.redraws);
        let among = match redraws {
            0 => bytes.len(),
            _ if rng.usize(..RAMP) < redraws % RAMP => 1,
            _ => bytes.len().min(1 << rng.u8(1..=8)),
        };
        bytes.iter().nth(rng.usize(..among)).unwrap_or_default()
    }

    /// Derives a nonterminal with this `role`, unless the sentence has to be given up.
    pub fn pass(&mut self, role: Counting, draft: &mut Draft, rng: &mut Rng) -> Option<()> {
        match role {
            Counting::Start(number, encoding) => self.open.push(Open {
                number,
                encoding,
                start: draft.sentence.len(),
                pending: draft.pending.clone(),
                slack: draft.slack,
                floor: rng.usize(..=draft.slack / 2),
                redraws: 0,
            }),
            Counting::End(_) => self.close(draft)?,
            Counting::Field(field) => {
                let count = count(&field, *self.values.get(&field.number)?)?;
                if count > self.limit.saturating_sub(draft.sentence.len()) {
                    return None;
                }
                draft.slack = draft.slack.saturating_sub(count);
                (draft.sentence).extend((0..count).map(|_| self.byte(rng, field.item)));
            }
        }
        Some(())
    }

    fn close(&mut self, draft: &mut Draft) -> Option<()> {
        let mut open = self.open.pop()?;
        let value = read(&draft.sentence[open.start..], open.encoding);
        let floor = if open.redraws < REDRAWS / 2 {
            open.floor
        } else {
            0
        };
        let wanted = floor..=draft.slack;
        // Of several fields, only one may be on the way.
        let mut fits = self.roles.values().filter_map(|role| match role {
            Counting::Field(field) if field.number == open.number => {
                Some(count(field, value).is_some_and(|count| wanted.contains(&count)))
            }
            _ => None,
        });
        let is_fit = fits.clone().next().is_none() || fits.any(|fits| fits);
        if is_fit && value.is_some() || open.redraws + 1 == REDRAWS {
            self.values.insert(open.number, value);
        } else {
            draft.sentence.truncate(open.start);
            (draft.pending, draft.slack) = (open.pending.clone(), open.slack);
            open.redraws += 1;
            self.open.push(open);
        }
        Some(())
    }
}

/// How long `field` is after a number of this `value`, if it can be filled.
fn count(field: &Field, value: Option<u32>) -> Option<usize> {
    let count = i128::from(value?) * i128::from(field.factor) + i128::from(field.offset);
    let count = usize::try_from(count).ok()?;
    (count == 0 || !field.item.is_empty()).then_some(count)
}

/// The number that `bytes` spell, unless it is too large.
fn read(bytes: &[u8], encoding: Encoding) -> Option<u32> {
    let all = bytes.iter().map(|&byte| u32::from(byte));
    let digits = |radix| {
        bytes
            .iter()
            .filter_map(move |&it| char::from(it).to_digit(radix))
    };
    let (radix, digits): (u32, Vec<u32>) = match encoding {
        Encoding::Decimal => (10, digits(10).collect()),
        Encoding::Hex => (16, digits(16).collect()),
        Encoding::BigEndian => (256, all.collect()),
        Encoding::LittleEndian => (256, all.rev().collect()),
        Encoding::Varint => (128, all.rev().map(|group| group % 128).collect()),
    };
    (digits.into_iter()).try_fold(0_u32, |high, low| high.checked_mul(radix)?.checked_add(low))
}
