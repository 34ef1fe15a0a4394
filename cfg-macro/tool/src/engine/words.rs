//! `report` and `completions`.

use super::Budget;
use super::heap::{HeapConfig, view};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::rewrite::{self, Refusal, Trailing};
use cfg_compiler::plan::check::Check;
use cfg_compiler::plan::memory::{Limit, Memory};
use cfg_compiler::plan::words::{self, Kind, Words};
use cfg_compiler::syntax::semantics::Semantics;
use cfg_runtime::__private::{Completions, Report, Vocabulary, Word, WordKind, Wording};
use cfg_runtime::{Completion, Error};
use std::cell::Cell;
use std::fmt;
use std::ops::Range;

/// A grammar compiled for errors in words.
pub struct Reporter {
    compiled: Words,
    words: Vec<Word>,
    text: Vec<u8>,
    memory: Memory,
}

impl Reporter {
    /// Compiles a grammar as it is written.
    pub fn new(
        written: &Grammar,
        semantics: &Semantics,
        limit: impl Into<Limit>,
        budget: Budget,
    ) -> Result<Self, Refusal> {
        let limit = limit.into();
        let compiled = match Words::new(written, semantics, limit, budget) {
            Some(words) => words,
            None => Words {
                table: Check::new(&rewrite::plain(written, Trailing::Skipped)?, budget)?.table,
                limit,
                vocabulary: words::Vocabulary::BYTES,
            },
        };
        let (text, ends) = compiled.vocabulary.joined_text();
        let word = |((word, text_end), &first_bytes): ((&words::Word, u16), _)| Word {
            kind: match word.kind {
                Kind::Literal => WordKind::Literal,
                Kind::Rule => WordKind::Rule,
                Kind::Class => WordKind::Class,
                Kind::Skipped => WordKind::Skipped,
            },
            text_end,
            first_bytes,
            ignore_case: word.ignore_case,
            is_spelled: word.is_spelled,
        };
        Ok(Self {
            words: compiled
                .vocabulary
                .words
                .iter()
                .zip(ends)
                .zip(&compiled.vocabulary.first_bytes)
                .map(word)
                .collect(),
            memory: Memory::new(&compiled.table, compiled.limit),
            compiled,
            text,
        })
    }

    /// Whether it speaks of words. If they were over budget, it speaks of bytes.
    pub fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    /// The module's `report`.
    pub fn report(&self, input: &[u8], error: &Error) -> String {
        Report::new(self.wording(), input, *error).to_string()
    }

    /// The message of a report, with the error's offset, and the word of `input` that is at fault.
    pub fn message(&self, input: &[u8], error: &Error) -> (String, Range<usize>) {
        struct Writer<F>(F);
        impl<F: Fn(&mut fmt::Formatter) -> fmt::Result> fmt::Display for Writer<F> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.0(f)
            }
        }
        let report = Report::new(self.wording(), input, *error);
        let place = format!(" at byte {}", error.offset());
        let word = Cell::new(0..0);
        let write = |f: &mut fmt::Formatter| report.write_message(f, &place).map(|it| word.set(it));
        let message = Writer(write).to_string();
        (message, word.into_inner())
    }

    /// The module's `completions`.
    pub fn completions<'a>(&'a self, prefix: &[u8]) -> Vec<Completion<'a>> {
        Completions::new(self.wording(), prefix).collect()
    }

    fn wording(&self) -> HeapWording<'_> {
        let vocabulary = &self.compiled.vocabulary;
        HeapWording {
            config: HeapConfig {
                table: view(&self.compiled.table),
                memory: self.memory,
            },
            vocabulary: Vocabulary {
                words: &self.words,
                text: &self.text,
                probes: &vocabulary.probes,
                stand_in: vocabulary.stand_in,
                has_bare_bytes: vocabulary.has_bare_bytes,
                has_keywords: vocabulary.has_keywords,
            },
        }
    }
}

#[derive(Clone, Copy)]
struct HeapWording<'a> {
    config: HeapConfig<'a>,
    vocabulary: Vocabulary<'a>,
}

impl<'a> Wording<'a> for HeapWording<'a> {
    type Config = HeapConfig<'a>;
    type WordFlags = Vec<u8>;
    type ByteFlags = [u8; 32];

    fn config(&self) -> &HeapConfig<'a> {
        &self.config
    }

    fn vocabulary(&self) -> Vocabulary<'a> {
        self.vocabulary
    }

    fn word_flags(&self) -> Vec<u8> {
        vec![0; self.vocabulary.words.len().div_ceil(8)]
    }
}
