//! The grammars that the examples, tests, benchmarks and firmware share.

#![no_std]

// Included rather than declared with `mod`, because each grammar is already a module.
include!("arithmetic.rs");
include!("console.rs");
include!("equal_counts.rs");
include!("json.rs");
include!("json_left.rs");
include!("json_rfc.rs");
include!("json_right.rs");
include!("natural.rs");
include!("nmea.rs");

/// Compiles and runs the examples in the manual.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/notation.md")]
#[doc = include_str!("../../docs/sizing.md")]
#[doc = include_str!("../../docs/trees.md")]
#[doc = include_str!("../../docs/values.md")]
#[doc = include_str!("../../docs/operators.md")]
#[doc = include_str!("../../docs/counts.md")]
#[doc = include_str!("../../docs/frames.md")]
#[doc = include_str!("../../docs/errors.md")]
#[doc = include_str!("../../docs/events.md")]
#[doc = include_str!("../../docs/recipes.md")]
struct Manual;
