//! Encodes machines in the table's [`format`](crate::format).

pub(crate) mod actions;
mod comb;
mod encode;
mod inherit;
mod lookahead;
mod lookups;
mod rows;
mod runs;
mod transducer;

use crate::automaton::network::Linked;
use crate::budget::{Budget, TooLarge};
use actions::Actions;
use encode::{Encoded, Encoder};
pub(crate) use lookups::Lookups;
use rows::Rows;
pub use transducer::Step;

macro_rules! owned_table {
    (
        arrays { $($(#[$array_doc:meta])* $array:ident: $element:ty,)* }
        numbers { $($(#[$number_doc:meta])* $number:ident: $type:ty,)* }
    ) => {
        /// A table that owns its arrays.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        pub struct Table<C = u16> {
            /// Whether codes take two bytes. If not, each is truncated to one when it is emitted.
            pub wide: bool,
            $($(#[$array_doc])* pub $array: Vec<$element>,)*
            $($(#[$number_doc])* pub $number: $type,)*
        }

        impl Table {
            /// The size of the arrays as they are emitted.
            pub fn bytes(&self) -> usize {
                match self.wide {
                    true => self.bytes_with::<u16>(),
                    false => self.bytes_with::<u8>(),
                }
            }

            fn bytes_with<C>(&self) -> usize {
                [$(self.$array.len() * size_of::<$element>()),*].iter().sum()
            }
        }
    };
}
crate::with_table_fields!(owned_table);

impl Table {
    /// Encodes `actions`, and gives the code of each state.
    pub(crate) fn with_codes(
        linked: &Linked,
        actions: &Actions,
        budget: Budget,
    ) -> Result<Encoded, TooLarge> {
        Self::encode(&Rows::new(linked, actions), budget)
    }

    /// Each layout is slower than the one before, so it is taken only for a table that is large for
    /// the `budget`, and only if it saves a quarter.
    fn encode(rows: &Rows, budget: Budget) -> Result<Encoded, TooLarge> {
        let encoder = Encoder { rows };
        let large = budget.0.min(Budget::NORMAL.0);
        let smaller =
            |table: Option<Encoded>, large: usize, other: &dyn Fn() -> Option<Encoded>| {
                let bytes = table.as_ref().map_or(usize::MAX, |it| it.0.bytes());
                let other = (bytes > large).then(other).flatten();
                other.filter(|it| it.0.bytes() < bytes / 4 * 3).or(table)
            };
        let table = smaller(encoder.dense(), large, &|| encoder.packed());
        smaller(table, 16 * large, &|| encoder.inherited()).ok_or(TooLarge)
    }
}
