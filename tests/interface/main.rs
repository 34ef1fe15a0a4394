//! The public interface, through the macro, as a user calls it.

mod blow_up;
mod counts;
mod doubts;
mod errors;
mod events;
mod frames;
mod json;
mod module;
mod natural;
mod nmea;
mod operators;
mod pitfalls;
mod ram;
mod recognizer;
mod sizes;
mod slots;
mod span_table;
mod support;
mod textbook;
mod trees;
mod values;
mod words;
