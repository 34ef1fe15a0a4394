//! Writes `report` and `completions`.

use super::literals::{bytes, number};
use super::{Module, storage};
use crate::budget::Budget;
use crate::grammar::rewrite::Refusal;
use crate::plan::words::{Vocabulary, Words};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

pub fn items(module: &Module) -> Result<TokenStream, Refusal> {
    let (runtime, private) = (module.runtime, module.private());
    let core = quote!(#private::core);
    let (written, semantics) = (&module.reading.grammar, &module.reading.semantics);
    let with_storage = |words: Words| {
        let storage =
            storage::source_within("__WordTables", "WORDS", &words.table, words.limit, module)
                .ok()?;
        Some((storage, quote!(__WordTables), words.vocabulary))
    };
    let (storage, source, vocabulary) =
        Words::new(written, semantics, module.limit(), Budget::NORMAL)
            .and_then(with_storage)
            .unwrap_or((TokenStream::new(), quote!(__Tables), Vocabulary::BYTES));
    let word_flags = number(vocabulary.words.len().div_ceil(8));
    let byte_flags = number(if vocabulary.has_bare_bytes { 32 } else { 0 });
    let vocabulary = self::vocabulary(&vocabulary, &private);
    Ok(quote! {
        #storage

        #[derive(Clone, Copy)]
        struct __Wording;

        impl #private::Wording<'static> for __Wording {
            type Config = #source;
            type WordFlags = [u8; #word_flags];
            type ByteFlags = [u8; #byte_flags];

            #[inline(always)]
            fn config(&self) -> &#source {
                &<#source as #private::Compiled>::SOURCE
            }

            #[inline(always)]
            fn vocabulary(&self) -> #private::Vocabulary<'static> {
                #vocabulary
            }

            #[inline(always)]
            fn word_flags(&self) -> Self::WordFlags {
                [0; #word_flags]
            }
        }

        /// Displays `error` for a person: its line and column, what was expected in whole words, and
        /// the line of `input` with a caret.
        pub fn report<I: #core::convert::AsRef<[u8]>>(
            input: I,
            error: &#runtime::Error,
        ) -> impl #core::fmt::Display + use<I> {
            #private::Report::new(__Wording, input, *error)
        }

        /// The words that may finish or follow `prefix` on the way to a sentence.
        pub fn completions<I: #core::convert::AsRef<[u8]>>(
            prefix: I,
        ) -> impl #core::iter::Iterator<Item = #runtime::Completion<'static>> + use<I> {
            #private::Completions::new(__Wording, prefix)
        }
    })
}

fn vocabulary(vocabulary: &Vocabulary, private: &TokenStream) -> TokenStream {
    let (text, ends) = vocabulary.joined_text();
    let words = vocabulary
        .words
        .iter()
        .zip(ends)
        .zip(&vocabulary.first_bytes)
        .map(|((word, end), [least, greatest])| {
            let (kind, end) = (
                format_ident!("{}", format!("{:?}", word.kind)),
                Literal::u16_unsuffixed(end),
            );
            let (ignore_case, is_spelled) = (word.ignore_case, word.is_spelled);
            quote! {
                #private::Word {
                    kind: #private::WordKind::#kind,
                    text_end: #end,
                    first_bytes: [#least, #greatest],
                    ignore_case: #ignore_case,
                    is_spelled: #is_spelled,
                }
            }
        });
    let count = number(vocabulary.words.len());
    let (text, probes) = (bytes(&text), bytes(&vocabulary.probes));
    let stand_in = match vocabulary.stand_in {
        Some(byte) => quote!(Some(#byte)),
        None => quote!(None),
    };
    let (has_bare_bytes, has_keywords) = (vocabulary.has_bare_bytes, vocabulary.has_keywords);
    quote! {
        static ALL: [#private::Word; #count] = [#(#words),*];
        #private::Vocabulary {
            words: &ALL,
            text: #text,
            probes: #probes,
            stand_in: #private::core::option::Option::#stand_in,
            has_bare_bytes: #has_bare_bytes,
            has_keywords: #has_keywords,
        }
    }
}
