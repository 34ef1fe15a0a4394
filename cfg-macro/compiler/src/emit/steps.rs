//! Writes the transducer's steps as code, where they are few.
//!
//! Each step is then a constant, and so is the rule that it reduces: nothing is decoded at run time,
//! and an action stands where its match ends.

use crate::emit::literals::number;
use crate::format::step::{Op, Step};
use crate::plan::trees::Trees;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// Past this many steps, their code takes long to compile, and much more flash than their table.
const MOST_STEPS: usize = 128;

/// The method `take_steps` for `trees`, unless it is better to look the steps up.
pub fn method(trees: &Trees, private: &TokenStream) -> Option<TokenStream> {
    let run = |&[first, _]: &[u16; 2]| {
        let steps = &trees.steps[usize::from(first)..];
        let run = steps.split_inclusive(|step| step.is_last()).next()?;
        // Only a stream waits.
        let is_used = run.iter().all(|it| !matches!(it.op, Op::Wait | Op::Reject));
        is_used.then_some((usize::from(first), run))
    };
    let runs: BTreeMap<usize, &[Step]> = trees.chains.iter().filter_map(run).collect();
    if !trees.doubts.is_empty() || runs.values().map(|run| run.len()).sum::<usize>() > MOST_STEPS {
        return None;
    }
    let arms = runs.iter().map(|(&first, run)| {
        let mut calls = run.iter().map(|step| {
            let packed = step.pack();
            quote!(stepper.take(const { #private::Step::unpack(#packed) }))
        });
        let (first, last) = (number(first), calls.next_back());
        quote!(#first => { #(#calls?;)* #last })
    });
    Some(quote! {
        #[inline(always)]
        fn take_steps(
            &self,
            first: usize,
            stepper: &mut impl #private::Stepper,
        ) -> #private::core::result::Result<#private::Ending, #private::Full> {
            match first {
                #(#arms)*
                _ => #private::core::result::Result::Err(#private::Full),
            }
        }
    })
}
