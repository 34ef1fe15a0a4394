//! Lets a set of bytes refer to a static table, so that an error need not spell out what it expected.

use super::Table;

/// The classes and cells of a table in flash, whatever the width of its codes.
pub struct Alphabet {
    classes: &'static [u8],
    cells: Cells,
    flag_bits: u8,
    /// What a class is multiplied by to give its tag.
    tag_factor: u16,
    /// The codes below this one are moves.
    first_escape: u16,
}

enum Cells {
    Narrow(&'static [u8]),
    Wide(&'static [u16]),
}

macro_rules! impl_alphabet {
    ($($code:ty: $cells:ident),*) => {$(
        impl Table<'static, $code> {
            /// What a set of bytes needs of this table.
            pub const fn alphabet(&self) -> Alphabet {
                Alphabet {
                    classes: self.classes,
                    cells: Cells::$cells(self.cells),
                    flag_bits: self.flag_bits as u8,
                    tag_factor: match self.tag_bit {
                        Some(bit) => 1u16.unbounded_shl(bit),
                        None => 0,
                    },
                    first_escape: self.first_escape() as u16,
                }
            }
        }
    )*};
}
impl_alphabet!(u8: Narrow, u16: Wide);

impl Alphabet {
    #[inline(always)]
    pub(crate) const fn class(&self, byte: u8) -> u8 {
        match (byte as usize) < self.classes.len() {
            true => self.classes[byte as usize].wrapping_shr(self.flag_bits as u32),
            false => byte,
        }
    }

    /// Whether the row that starts at this cell has a move on `class`. The table has no labels.
    #[inline(always)]
    pub(crate) const fn has_move(&self, row: usize, class: u8) -> bool {
        let index = row.saturating_add(class as usize);
        let code = match self.cells {
            Cells::Narrow(cells) if index < cells.len() => cells[index] as u16,
            Cells::Wide(cells) if index < cells.len() => cells[index],
            _ => return false,
        };
        code ^ self.tag_factor.wrapping_mul(class as u16) < self.first_escape
    }
}
