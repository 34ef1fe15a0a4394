//! `check` and `Recognizer`.

use super::heap::{HeapConfig, view};
use super::{Budget, decode};
use cfg_compiler::cnf::DecodedState;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::rewrite::Refusal;
use cfg_compiler::plan::check::{Check, Cost};
use cfg_compiler::plan::choices::{self, Choice};
use cfg_compiler::plan::memory::{self, Limit, Memory};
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

    /// With the table that `#[fast]` gives.
    #[must_use]
    pub fn for_speed(self) -> Self {
        Self(self.0.for_speed())
    }

    /// A recognizer that has seen no input.
    pub fn recognizer(&self, limit: impl Into<Limit>) -> Recognizer<'_> {
        Recognizer {
            kernel: Kernel::new(),
            config: self.config(limit),
        }
    }

    /// Whether the whole of `input` is a sentence.
    pub fn check(&self, input: &[u8], limit: impl Into<Limit>) -> Result<(), Error> {
        let Recognizer { mut kernel, config } = self.recognizer(limit);
        kernel.check(&config, input)
    }

    /// Where the counted fields of `input` are, up to its first fault.
    pub fn fields(&self, input: &[u8], limit: impl Into<Limit>) -> Vec<std::ops::Range<usize>> {
        let (mut recognizer, mut fields) = (self.recognizer(limit), Vec::new());
        while let (_, Some(len)) = recognizer.take_until_field(&input[recognizer.offset()..]) {
            let start = recognizer.offset();
            fields.push(start..start.saturating_add(len as usize));
        }
        fields
    }

    /// The module's `TABLE_BYTES`.
    pub fn table_bytes(&self) -> usize {
        self.0.table.bytes()
    }

    /// The module's `RAM_BYTES` on a 32-bit target.
    pub fn ram_bytes(&self, limit: impl Into<Limit>) -> usize {
        self.ram_bytes_with(limit, size_of::<u32>())
    }

    /// The module's `RAM_BYTES` on a target whose `usize` has this many bytes, at least four.
    pub fn ram_bytes_with(&self, limit: impl Into<Limit>, usize_bytes: usize) -> usize {
        self.memory(limit).ram_bytes(usize_bytes)
    }

    /// The stack that a step through the chart takes for its scratch, if the grammar has a chart.
    pub fn scratch_bytes(&self, limit: impl Into<Limit>) -> usize {
        self.memory(limit).scratch_bytes()
    }

    /// The sizes of the kernel's lists.
    pub fn memory(&self, limit: impl Into<Limit>) -> Memory {
        Memory::new(&self.0.table, limit.into())
    }

    /// Whether any rule takes capacity. If none does, input of any length gets a verdict.
    pub fn nests(&self) -> bool {
        memory::nests(&self.0.table)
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

    /// Where the table leaves a choice to the chart.
    pub fn choices(&self) -> Vec<Choice> {
        choices::find(&self.0)
    }

    /// What each rule that the start rule needs came to.
    pub fn costs(&self) -> &[Cost] {
        &self.0.costs
    }

    pub(super) fn config(&self, limit: impl Into<Limit>) -> HeapConfig<'_> {
        HeapConfig {
            table: view(&self.0.table),
            memory: self.memory(limit),
        }
    }
}

/// As a grammar module's `Recognizer`.
#[derive(Clone)]
pub struct Recognizer<'a> {
    pub(super) kernel: Kernel<HeapConfig<'a>>,
    pub(super) config: HeapConfig<'a>,
}

impl Recognizer<'_> {
    /// Takes the next byte.
    pub fn push(&mut self, byte: u8) -> Result<(), Error> {
        self.kernel.push(&self.config, byte)
    }

    /// Takes the next bytes.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.kernel.feed(&self.config, bytes)
    }

    /// Takes the next bytes up to a fault or the start of a counted field. Tells how many, and the
    /// field's length.
    pub fn take_until_field(&mut self, bytes: &[u8]) -> (usize, Option<u32>) {
        self.kernel.take_until_field(&self.config, bytes)
    }

    /// Whether the input so far is a sentence.
    pub fn finish(&self) -> Result<(), Error> {
        self.kernel.finish(&self.config)
    }

    /// Whether [`finish`](Self::finish) would succeed.
    pub fn is_complete(&self) -> bool {
        !self.kernel.has_failed() && self.kernel.is_complete(&self.config)
    }

    /// How many bytes were taken.
    pub fn offset(&self) -> usize {
        self.kernel.offset()
    }

    /// The bytes that may come next.
    pub fn expected(&self) -> ByteSet {
        self.kernel.expected(&self.config)
    }

    /// Starts over.
    pub fn reset(&mut self) {
        self.kernel.reset(&self.config);
    }
}
