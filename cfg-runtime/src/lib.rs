//! Validate and parse any context-free grammar in firmware: no heap, no recursion, no panic, and
//! RAM that is known at compile time.
//!
//! [`cfg_grammar!`] turns a grammar into a module. From there:
//!
//! | To | Use |
//! |---|---|
//! | get a typed value | the module's `parse` |
//! | validate a slice | the module's `check` |
//! | validate bytes as they arrive | [`Recognizer`] |
//! | read the fields | [`Parser`], [`Tree`] and [`Node`] |
//! | read the fields of a stream of any length | [`Events`] |
//! | cut sentences out of a noisy stream | [`Frames`] |
//! | find the valid parts of an input | [`SpanTable`] |
//! | explain a failure | [`Error`], and the module's `report` and `completions` |
//! | be generic over grammars | [`Grammar`] |
//!
//! The features `defmt`, `embedded-io` and `embedded-io-async` add formatting and readers.

#![no_std]

mod bits;
mod byte_set;
mod cyk;
mod error;
mod events;
mod grammar;
mod integrations;
mod node;
mod parser;
mod recognizer;
mod span_table;
mod table;
mod tree;
mod values;
mod wire;
mod words;

pub use byte_set::ByteSet;
pub use error::{Error, ErrorKind};
pub use events::{Event, Events};
pub use grammar::{Grammar, Rule};
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub use integrations::{EventReader, ReadError};
pub use node::{Node, Tree};
pub use parser::Parser;
pub use recognizer::Recognizer;
pub use span_table::{HasSpanTable, SpanTable};
#[cfg(any(feature = "embedded-io", feature = "embedded-io-async"))]
pub use wire::FrameReader;
pub use wire::Frames;
pub use words::Completion;

/// Compiles grammars to static tables, each in a module of its name.
///
/// ```
/// cfg_runtime::cfg_grammar! {
///     /// One line of the device console.
///     #[capacity(32)]
///     pub grammar command {
///         line      -> "SET"i " "+ key "=" value "\r"? "\n";
///         pub key   -> ['a'..='z' | '_']+;
///         pub value -> number | "[" (value ("," value)*)? "]";
///         number    -> "-"? ['0'..='9']{1,5};
///     }
/// }
///
/// assert!(command::check("set gains=[1,[2,3]]\n").is_ok());
///
/// let error = command::check("set gains=[1,,2]\n").unwrap_err();
/// assert_eq!(error.offset(), 13);
/// assert!(error.expected().contains(b'['));
/// ```
///
/// # Notation
///
/// Left recursion, ambiguity, cycles and empty rules are all fine.
///
/// | Form | Meaning |
/// |---|---|
/// | `name -> …;` | A rule. The first is the start rule. A name written again adds alternatives. |
/// | `pub name -> …;` | The rule shows in trees, as the start rule does. |
/// | `a b`, `a \| b`, `( … )` | Sequence, unordered choice, group. |
/// | `x?` `x*` `x+` `x{3}` `x{1,5}` `x{2,}` | Repetition, which is never greedy. |
/// | `"text"`, `'c'`, `""`, `"text"i` | UTF-8 text. With `i`, ASCII letters match in either case. |
/// | `b"\x7e\x01"`, `b'\x7e'`, `0x7e` | Bytes. |
/// | `['a'..='z' \| '_']`, `[^ '"']` | One character, in valid UTF-8. |
/// | `[0x00..=0xff]`, `[^ b'\n']` | One byte. |
/// | `name: Type -> a:x b:y => { … };` | A rule with a value: labels, and the action that makes it from them. |
/// | `x & y`, `x - y`, `!y` | Both; `x` except `y`; what follows does not start with `y`. `y` is regular. |
/// | `a > b` | Levels of precedence, the tightest first. |
/// | `n:@decimal(x) … y{n}` | A counted field. The other numbers are `@hex`, `@le`, `@be` and `@varint`. |
///
/// | Attribute | Meaning |
/// |---|---|
/// | `#[capacity(N)]` | Input of up to `N` bytes gets a verdict, as does longer input that nests at most about `N` deep, if the grammar leaves no choice open. The default is 64. |
/// | `#[ram(N)]` | In place of a capacity: a recognizer takes at most `N` bytes. |
/// | `#[skip(rule)]` | Allows that rule, any number of times, between tokens. |
/// | `#[token]`, `#[word]` | On a rule: it takes its longest match. Literals that a `#[word]` matches are keywords. |
/// | `#[resync("text")]` | After an error, `Frames` drops input up to and including this text. |
/// | `#[deterministic]` | Makes it an error to leave any doubt for run time. |
/// | `#[spans]` | Adds `SpanTable`. |
/// | `#[fast]` | Gives `check` and `Recognizer` the fastest table, of up to 64 KB, rather than a small one. |
/// | `#[abnf("path", start = "Rule", keep = ["a"], alphabet = "bytes")]` | On `grammar name;`, reads the rules from an ABNF file, or a list of them, relative to the manifest. Only the path is required. `keep` is `pub` for ABNF. |
///
/// # The module
///
/// | Item | Meaning |
/// |---|---|
/// | `check(input)` | Whether the whole input is a sentence. |
/// | `prefix(input)` | The length of the sentence that the input starts with. |
/// | `parse(input)`, `parse_prefix(input)`, `PARSE_RAM_BYTES` | The value of the start rule, if it has a type. |
/// | `report(input, &error)`, `completions(prefix)` | An error in whole words, and each [`Completion`] of a prefix. |
/// | [`Recognizer`], [`Parser`], [`Tree`], [`Node`], [`Events`], [`Frames`], [`SpanTable`] | These types, for this grammar. |
/// | `Rule` | An enum of the shown rules, in `UpperCamelCase`, with `name()`, `doc()` and `ALL`. |
/// | `slots_for(len)` | Slots that suffice for the tree of any sentence of up to `len` bytes. |
/// | `CAPACITY`, `RAM_BYTES`, `TABLE_BYTES` | The constants of [`Grammar`], for `const` assertions. |
/// | `TREE_TABLE_BYTES` | The size of the tables that `Parser` and `Events` add. |
/// | `Grammar` | The type that implements [`Grammar`]. |
#[macro_export]
macro_rules! cfg_grammar {
    ($($grammars:tt)*) => {
        $crate::__private::expand! { $crate; $($grammars)* }
    };
}

/// For generated code and `cfg-tool`. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use crate::cyk::private::*;
    pub use crate::cyk::storage::*;
    pub use crate::grammar::{Compiled, Sealed};
    pub use crate::parser::SlotBound;
    pub use crate::tree::private::*;
    pub use crate::{values::private::*, wire::private::*, words::private::*};
    pub use cfg_macro::expand;
    pub use core;
    pub use heapless::Vec as Bounded;
}
