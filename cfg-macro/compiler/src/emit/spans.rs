//! Writes `SpanTable`.

use super::Module;
use super::literals::{bytes, number, rows};
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::memory::fits_in_ram;
use crate::plan::spans::Spans;
use proc_macro2::TokenStream;
use quote::quote;

pub fn items(module: &Module) -> Result<TokenStream, Refusal> {
    if !module.declaration.attributes.spans {
        return Ok(TokenStream::new());
    }
    let spans = Spans::new(module.grammar, Budget::NORMAL)?;
    fits_in_ram("span table", spans.kept, module.capacity())?;
    Ok(span_table(&spans, module))
}

fn span_table(spans: &Spans, module: &Module) -> TokenStream {
    let runtime = module.runtime;
    let (sets, pairs) = (bytes(&spans.sets), rows(&spans.pairs, true));
    let (terminals, shown) = (rows(&spans.terminals, true), rows(&spans.shown, true));
    let (kept, stored) = (number(spans.kept), number(spans.stored));
    quote! {
        /// The textbook CYK table: every shown rule against every substring of up to [`CAPACITY`] bytes.
        pub type SpanTable = #runtime::SpanTable<Grammar>;

        const SPANS: #runtime::__private::SpanRules<'static> = #runtime::__private::SpanRules {
            sets: #sets,
            terminals: #terminals,
            pairs: #pairs,
            shown: #shown,
            kept: #kept,
            stored: #stored,
        };

        impl #runtime::HasSpanTable for Grammar {
            type Cells = [u32; SPANS.words(CAPACITY)];
            const CELLS: Self::Cells = [0; SPANS.words(CAPACITY)];
            const RULES: #runtime::__private::SpanRules<'static> = SPANS;
        }
    }
}
