//! `check` and `Recognizer`.

use super::heap::{HeapSource, view};
use super::{Budget, decode};
use cfg_compiler::cnf::DecodedState;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::rewrite::Refusal;
use cfg_compiler::plan::check::{Check, Cost};
use cfg_compiler::table::Table;
use cfg_runtime::__private::Kernel;
use cfg_runtime::{ByteSet, Error};
use std::collections::BTreeMap;

/// A grammar compiled for validation.
pub struct Checker(Check);

impl From<Check> for Checker {
    fn from(check: Check) -> Self {
        Self(check)
    }
}

impl Checker {
    /// Compiles `grammar`, whose start rule must derive something.
    pub fn new(grammar: &Grammar, budget: Budget) -> Result<Self, Refusal> {
        Check::new(grammar, budget).map(Self)
    }

    /// A recognizer that has seen no input.
    pub fn recognizer(&self, capacity: usize) -> Recognizer<'_> {
        Recognizer {
            kernel: Kernel::new(),
            source: self.source(capacity),
        }
    }

    /// Whether the whole of `input` is a sentence.
    pub fn check(&self, input: &[u8], capacity: usize) -> Result<(), Error> {
        let Recognizer { mut kernel, source } = self.recognizer(capacity);
        kernel.check(&source, input)
    }

    /// The module's `TABLE_BYTES`.
    pub fn table_bytes(&self) -> usize {
        self.0.table.bytes()
    }

    /// The module's `RAM_BYTES` on a 32-bit target.
    pub fn ram_bytes(&self, capacity: usize) -> usize {
        self.ram_bytes_with(capacity, size_of::<u32>())
    }

    /// The module's `RAM_BYTES` on a target whose `usize` has this many bytes, at least four.
    pub fn ram_bytes_with(&self, capacity: usize, usize_bytes: usize) -> usize {
        const STATUS: usize = 1;
        let sizes = self.source(capacity).sizes();
        let code = if self.0.table.wide { 2 } else { 1 };
        let list = |bytes: usize| match bytes {
            0 => 0,
            _ => usize_bytes + bytes.next_multiple_of(usize_bytes),
        };
        let lists = list(sizes.frames * code) + list(sizes.items * 4) + list(sizes.columns * 4);
        (lists + usize_bytes + code + STATUS + self.0.table.register_bytes)
            .next_multiple_of(usize_bytes)
    }

    /// The stack that a step through the chart takes for its scratch, if the grammar has a chart.
    pub fn scratch_bytes(&self, capacity: usize) -> usize {
        let source = self.source(capacity);
        if source.table.has_forks() {
            source.sizes().scratch * 4
        } else {
            0
        }
    }

    /// Whether any rule takes capacity. If none does, input of any length gets a verdict.
    pub fn nests(&self) -> bool {
        !self.0.table.calls.is_empty() && self.0.table.depth.is_none()
    }

    /// The table that the macro emits.
    pub fn table(&self) -> &Table {
        &self.0.table
    }

    /// Its rows, by the codes of their states.
    pub fn rows(&self) -> BTreeMap<usize, DecodedState> {
        decode::rows(&self.0.table)
    }

    /// The table decoded to a grammar in strict Chomsky Normal Form. Rules cannot count, so a table that
    /// counts repetitions is replaced by the one that writes them out, and a counted field has any length.
    pub fn cnf(&self) -> Grammar {
        decode::normal_form(self.0.written_out.as_ref().unwrap_or(&self.0.table))
    }

    /// How [`cnf`](Self::cnf) differs from the table, if it does.
    pub fn cnf_caveat(&self) -> Option<&'static str> {
        match &self.0.written_out {
            _ if self.0.table.instructions.is_empty() => None,
            Some(table) if table.instructions.is_empty() => {
                Some("The table counts long repetitions in a register. Below they are written out.")
            }
            _ => Some("The table keeps counts in registers. The rules below allow any count."),
        }
    }

    /// What each rule that the start rule needs came to.
    pub fn costs(&self) -> &[Cost] {
        &self.0.costs
    }

    fn source(&self, capacity: usize) -> HeapSource<'_> {
        HeapSource {
            table: view(&self.0.table),
            capacity,
        }
    }
}

/// As a grammar module's `Recognizer`.
#[derive(Clone)]
pub struct Recognizer<'a> {
    pub(super) kernel: Kernel<HeapSource<'a>>,
    pub(super) source: HeapSource<'a>,
}

impl Recognizer<'_> {
    /// Takes the next byte.
    pub fn push(&mut self, byte: u8) -> Result<(), Error> {
        self.feed(&[byte])
    }

    /// Takes the next bytes.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.kernel.feed(&self.source, bytes)
    }

    /// Takes the next bytes up to a fault or the start of a counted field. Tells how many, and the
    /// field's length.
    pub fn take_until_field(&mut self, bytes: &[u8]) -> (usize, Option<u32>) {
        self.kernel.take_until_field(&self.source, bytes)
    }

    /// Whether the input so far is a sentence.
    pub fn finish(&self) -> Result<(), Error> {
        self.kernel.finish(&self.source)
    }

    /// Whether [`finish`](Self::finish) would succeed.
    pub fn is_complete(&self) -> bool {
        !self.kernel.has_failed() && self.kernel.is_complete(&self.source)
    }

    /// How many bytes were taken.
    pub fn offset(&self) -> usize {
        self.kernel.offset()
    }

    /// The bytes that may come next.
    pub fn expected(&self) -> ByteSet {
        self.kernel.expected(&self.source)
    }

    /// Starts over.
    pub fn reset(&mut self) {
        self.kernel.reset(&self.source);
    }
}
