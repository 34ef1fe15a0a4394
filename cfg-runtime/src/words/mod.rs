//! Errors and completions in words.
//!
//! The compiler makes a second rule table, in which a *probe* can stand wherever a word can. To learn
//! whether a word can start at some place, a copy of the kernel is fed its probe there.

mod completions;
mod expectation;
mod flags;
mod list;
mod report;
mod scan;
mod text;
mod vocabulary;

pub use completions::Completion;

pub mod private {
    pub use super::completions::Completions;
    pub use super::report::Report;
    pub use super::vocabulary::{Vocabulary, Word, WordKind, Wording};
}
