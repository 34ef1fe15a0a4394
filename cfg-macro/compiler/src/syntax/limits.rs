//! The largest grammars that are read. They keep every later pass quick and its stack small.

/// Rules in one grammar.
pub const RULES: usize = 10_000;
/// Rules that show in `Rule`.
pub const SHOWN_RULES: usize = 4096;
/// Bytes, classes and rule names in all bodies together.
pub const SYMBOLS: usize = 100_000;
/// Groups inside one another.
pub const GROUP_DEPTH: usize = 100;
/// Repetition operators on one item, as in `x{2}+?`.
pub const STACKED_REPETITIONS: usize = 4;
/// A number in a repetition.
pub const COUNT: u32 = 1_000_000_000;
/// Chart columns.
pub const CAPACITY: usize = 65_535;
/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 4 << 20;
/// Errors that come with a near name, finding which looks at every rule.
pub const SUGGESTIONS: usize = 20;
/// Errors and warnings reported for one grammar.
pub const DIAGNOSTICS: usize = 100;

/// The error for a group past [`GROUP_DEPTH`].
pub fn too_deep() -> String {
    format!("groups may nest {GROUP_DEPTH} deep; move this one to a rule")
}

/// `number` as the count of a repetition, or why it cannot be one.
pub fn count(number: u64) -> Result<u32, String> {
    match u32::try_from(number) {
        Ok(count @ ..=COUNT) => Ok(count),
        _ => Err(format!("a count may be at most {COUNT}")),
    }
}

/// `number` as a capacity, or why it cannot be one.
pub fn capacity(number: u64) -> Result<usize, String> {
    match usize::try_from(number) {
        Ok(capacity @ 1..=CAPACITY) => Ok(capacity),
        _ => Err(format!(
            "the capacity must be from 1 to {CAPACITY}; it bounds nesting, not the input's length"
        )),
    }
}
