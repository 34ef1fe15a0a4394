//! Numbers in the input, and the fields whose length they give.

use super::RuleId;
use super::byte_set::ByteSet;

pub use crate::format::Encoding;

/// One `@decimal(…)` or the like, numbered through the whole grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NumberId(pub usize);

/// `item{n * factor + offset}`
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Field {
    /// What each byte may be.
    pub item: ByteSet,
    /// The rule that `item` was written as. If it is shown, the whole field is one node of it.
    pub rule: Option<RuleId>,
    /// `n`, which is earlier in the same alternative.
    pub number: NumberId,
    /// What `n` is multiplied by.
    pub factor: u32,
    /// What is then added.
    pub offset: i64,
}
