//! The public interface, through the macro, as a user calls it.

mod blow_up;
mod errors;
mod json;
mod module;
mod nmea;
mod pitfalls;
mod recognizer;
mod sizes;
mod slots;
mod span_table;
mod support;
mod textbook;
mod trees;
