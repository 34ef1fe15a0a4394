//! The grammars that the examples, tests, benchmarks and firmware share.

#![no_std]
