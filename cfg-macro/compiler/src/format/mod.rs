//! The format of the rule table, private to one version of the crates.
//!
//! This is its only definition. The compiler's [`Table`](crate::table::Table), the emitter and
//! `cfg-tool` expand [`with_table_fields!`](crate::with_table_fields), and the runtime gets its types
//! from [`for_runtime`] through the macro crate.
//!
//! Each rule that still nests is a *machine*: an automaton over bytes and other machines. A state
//! is the CNF nonterminal for a prefix of the machine's body, and a move `Q —X→ R` is the rule
//! `R → Q X`. Machine 0 derives the sentences.
//!
//! The cell for a state and a byte class holds a code. In ascending order, these stand for:
//!
//! | How many | Meaning |
//! |---|---|
//! | `states` | Shift to this state. Below `finals`, its machine may finish there. |
//! | `runs` | Stay in the state, for this byte and for all that follow with this run's flag. |
//! | `calls.len()` | Make this call. |
//! | `forks.len()` | A choice. Its shifts and calls are listed in `forks`, from this offset up to a miss. If the state is final, finishing is a choice too. |
//! | `escapes` | Leave the loop of shifts. In the cell for class 0, the recognizer takes this as the number of the state's [`Instruction`]. |
//! | the rest | A miss: no move. If the state is final, finish. |
//!
//! That cell is `cells[state * stride + class]`. Where rows overlap, the stride is 1, and a cell that
//! belongs to another class is a miss:
//!
//! | Layout | Has | The class of a cell is |
//! |---|---|---|
//! | Dense | | Implied: rows do not overlap. |
//! | Tagged | `tag_bit` | In the cell, from that bit up. |
//! | Labelled | `labels` | In `labels`, for codes that leave no room. |
//! | Inherited | `labels`, `parent_class` | The same. The cell for that extra class may name a row that has the cells left out. |

mod instruction;
pub mod step;

pub use instruction::{Encoding, Instruction, NUMBER_BYTES};

use proc_macro2::TokenStream;
use quote::quote;

/// How many numbers a table may keep.
pub const MOST_NUMBERS: usize = 32;

/// Calls the macro `$then` with the fields of a table whose codes have the type `C`.
#[macro_export]
macro_rules! with_table_fields {
    ($then:ident) => {
        $then! {
            arrays {
                /// For each byte, its class above `flag_bits` bits that tell which runs it belongs to.
                /// Or nothing, if each byte is a class of its own.
                classes: u8,
                /// The codes.
                cells: C,
                /// The class of each cell, or nothing.
                labels: u8,
                /// The callee, entry and resume state of each call, sorted by callee.
                calls: [C; 3],
                /// For each machine, and one past the last, the first of its `calls`. Only with `forks`.
                callers: C,
                /// The moves of the cells that have a choice.
                forks: C,
                /// What is done to the registers, in words.
                instructions: [u32; 4],
            }
            numbers {
                /// How many classes have bytes.
                class_count: usize,
                /// At least `runs`.
                flag_bits: u32,
                /// What a state's code is multiplied by to find its row.
                stride: usize,
                /// The lowest bit of a cell's class.
                tag_bit: Option<u32>,
                /// The extra class whose cell names the row that a state inherits.
                parent_class: Option<usize>,
                /// The extra class whose cell holds a state's machine. Only with `forks`.
                owner_class: usize,
                /// The entry of machine 0.
                start: usize,
                /// Whether each call has, in place of its callee, the state after its first byte.
                has_openings: bool,
                /// A bit for each *dead end* below code 32: a state that is final and has no move.
                dead_ends: u32,
                /// Whether every final state is a dead end, as where sentences have a terminator.
                has_only_dead_ends: bool,
                /// The first code that is not a final state.
                finals: usize,
                /// The first code that is not a state.
                states: usize,
                /// How many sets of bytes have a flag.
                runs: usize,
                /// How many codes are escapes.
                escapes: usize,
                /// The most states that one byte can lead to.
                most_items: usize,
                /// The most calls that can be open, if nothing nests and there are no forks. They
                /// take no capacity.
                depth: Option<usize>,
                /// The size of the registers: from one to four bytes for the count, then the numbers.
                register_bytes: usize,
            }
        }
    };
}

/// The runtime's `Table`, which borrows its arrays, and its copy of the instructions.
pub fn for_runtime() -> TokenStream {
    macro_rules! borrowed_table {
        (
            arrays { $($(#[$array_doc:meta])* $array:ident: $element:ty,)* }
            numbers { $($(#[$number_doc:meta])* $number:ident: $type:ty,)* }
        ) => {
            quote! {
                /// A grammar's rules.
                #[derive(Clone, Copy)]
                pub struct Table<'a, C> {
                    $($(#[$array_doc])* pub $array: &'a [$element],)*
                    $($(#[$number_doc])* pub $number: $type,)*
                }

                impl<C> Table<'_, C> {
                    /// The size of the arrays.
                    #[inline(always)]
                    pub const fn bytes(&self) -> usize {
                        0 $(+ size_of_val(self.$array))*
                    }
                }
            }
        };
    }
    let table = with_table_fields!(borrowed_table);
    let instructions: TokenStream =
        (include_str!("instruction.rs").parse()).expect("the compiler is built from the same text");
    quote! {
        #table
        mod instruction { #instructions }
        pub use instruction::*;
    }
}

/// The runtime's module of [`step`]s.
pub fn steps_for_runtime() -> TokenStream {
    let steps: TokenStream =
        (include_str!("step.rs").parse()).expect("the compiler is built from the same text");
    quote! {
        #[allow(dead_code, reason = "the compiler's half of the format comes along")]
        mod step { #steps }
    }
}
