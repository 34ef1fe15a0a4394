//! Why a grammar's counts cannot be compiled, and how that is put to its author.

use super::signals::{self, CounterId};
use crate::budget::TooLarge;
use crate::format::MOST_NUMBERS;
use crate::grammar::Grammar;
use crate::grammar::count::NumberId;
use crate::grammar::rewrite::Refusal;

/// Why registers cannot serve.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// These repetitions cannot all be counted in the register.
    Counters(Vec<CounterId>),
    /// Another reading is open where a field of this number starts, or where the number is read.
    Doubt(NumberId, Stage, Option<String>),
    /// A rule that nests is inside this number, reads it again while it is kept, or ends at its field.
    Nesting(NumberId),
    /// A field of this number starts before any byte.
    FieldFirst(NumberId),
    TooManyNumbers(NumberId),
    /// Following the counts takes too many states.
    TooInvolved,
    TooLarge,
}

/// What a number is needed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Stage {
    Reading,
    Field,
}

impl From<TooLarge> for Obstacle {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl Obstacle {
    /// In words, with the rule of `grammar` that is at fault.
    pub fn explain(self, grammar: &Grammar) -> Refusal {
        let (number, message) = match self {
            Self::Counters(_) | Self::TooLarge => return TooLarge.into(),
            Self::TooInvolved => {
                let message =
                    "the grammar is too large: following its counts takes too many states";
                return message.into();
            }
            Self::Doubt(number, stage, input) => {
                let after = input.map_or(String::new(), |input| format!("after {input}, "));
                let message = match stage {
                    Stage::Field => format!(
                        "{after}a counted field starts while another reading is still open: \
                         make what comes before the field decide, with a delimiter after the \
                         number or by excluding the other reading"
                    ),
                    Stage::Reading => format!(
                        "{after}the number for a counted field is being read while a reading \
                         with other nesting is still open: make a byte before the number decide"
                    ),
                };
                (number, message)
            }
            Self::Nesting(number) => {
                let message = "a count cannot be kept through this nesting: its number cannot \
                     nest, nor be read again before its field, and the field cannot follow a rule \
                     that ends in itself";
                (number, message.to_owned())
            }
            Self::FieldFirst(number) => {
                let message = "a counted field starts before any input: its number can be empty";
                (number, message.to_owned())
            }
            Self::TooManyNumbers(number) => {
                let message = format!("more than {MOST_NUMBERS} numbers must be kept for counts");
                (number, message)
            }
        };
        Refusal {
            rule: signals::rule_with_field(grammar, number),
            message,
        }
    }
}
