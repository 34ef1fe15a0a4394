//! Carries out the table's instructions, which read numbers and count fields and long repetitions.
//!
//! There is one set of registers, so only a lone item may use them.

use super::Kernel;
use super::number::Number;
use super::storage::Config;
use crate::table::{Code, Instruction, NUMBER_BYTES, State, Table};

/// The bytes of the count and the numbers, unaligned so that they fill the kernel's padding.
pub trait Registers: Copy + AsRef<[u8]> + AsMut<[u8]> + Send + Sync {
    /// All zeroes.
    const ZERO: Self;
}

impl<const N: usize> Registers for [u8; N] {
    const ZERO: Self = [0; N];
}

/// What came of a state's instruction.
pub enum Counted {
    /// It has none, or its field's length is negative. The state stays, and then has no move.
    Nothing,
    Step,
    /// A field of this length starts.
    Field(u32),
    /// A field's length does not fit in the count.
    TooMany,
}

impl<S: Config> Kernel<S> {
    /// Carries out the instruction of `state`, which the byte of `input` before `rest` led to.
    #[inline(always)]
    pub(super) fn count(
        &mut self,
        config: &S,
        state: &mut State,
        input: &[u8],
        rest: &mut &[u8],
    ) -> Counted {
        let table = config.table();
        let Some((instruction, [first, second])) = table.instruction(*state) else {
            return Counted::Nothing;
        };
        let (mut count, mut counted) = (self.remaining(), Counted::Step);
        match instruction {
            Instruction::Digit { encoding, from, to } => {
                let byte = input
                    .get(input.len().wrapping_sub(rest.len() + 1))
                    .copied()
                    .unwrap_or(0);
                self.set_number(to, self.number(from).followed_by(byte, encoding));
                *state = first;
                return counted;
            }
            Instruction::Field {
                number,
                factor,
                subtracts,
                offset,
            } => {
                let Some(number) = self.number(number).value() else {
                    *state = first;
                    return Counted::TooMany;
                };
                let product = match factor {
                    1 => number.into(),
                    _ => product(number, factor),
                };
                let len = match subtracts {
                    true => product.checked_sub(offset.into()),
                    false => product.checked_add(offset.into()),
                };
                (count, counted) = match len.map(u32::try_from) {
                    None => return Counted::Nothing,
                    Some(Ok(len)) => (len, Counted::Field(len)),
                    Some(Err(_)) => (u32::MAX, Counted::TooMany),
                };
            }
            Instruction::Load(rounds) => count = rounds,
            Instruction::Decrement { takes_any_byte } => {
                count = count.wrapping_sub(1);
                let most = count.try_into().unwrap_or(usize::MAX);
                let within = rest.get(..most).unwrap_or(rest);
                let rounds = match takes_any_byte {
                    true => within.len(),
                    false => leading_back(&table, first, *state, within),
                };
                *rest = rest.get(rounds..).unwrap_or(rest);
                count = count.wrapping_sub(rounds as u32);
            }
        }
        self.set_remaining(count);
        *state = if count == 0 { second } else { first };
        counted
    }

    /// Whether one of several items has reached an instruction. The compiler refuses the grammars in
    /// which it can find that, but its search is bounded.
    #[inline(always)]
    pub(super) fn counts_in_a_crowd(&self, config: &S) -> bool {
        let table = config.table();
        let mut states = self.chart.states(config);
        !table.instructions.is_empty() && states.any(|state| table.instruction(state).is_some())
    }

    #[inline(always)]
    fn remaining(&self) -> u32 {
        let byte = |index| self.registers.as_ref().get(index).copied().unwrap_or(0);
        u32::from_le_bytes([byte(0), byte(1), byte(2), byte(3)])
    }

    #[inline(always)]
    fn set_remaining(&mut self, count: u32) {
        for (to, from) in self.registers.as_mut().iter_mut().zip(count.to_le_bytes()) {
            *to = from;
        }
    }

    #[inline(always)]
    fn number(&self, register: Option<u8>) -> Number {
        let bytes = |register| {
            self.registers
                .as_ref()
                .get(place(register)..)?
                .first_chunk()
        };
        (register.and_then(bytes)).map_or(Number::default(), |bytes| Number::from_bytes(*bytes))
    }

    #[inline(always)]
    fn set_number(&mut self, register: u8, number: Number) {
        let rest = self.registers.as_mut().get_mut(place(register)..);
        if let Some(bytes) = rest.and_then(<[u8]>::first_chunk_mut) {
            *bytes = number.to_bytes();
        }
    }
}

/// Out of line, since few fields have a factor and a Cortex-M0 needs time and stack for this.
#[inline(never)]
fn product(number: u32, factor: impl Into<u64>) -> u64 {
    u64::from(number).wrapping_mul(factor.into())
}

/// Where a number's register starts.
#[inline(always)]
fn place(register: u8) -> usize {
    size_of::<u32>() + NUMBER_BYTES * usize::from(register)
}

/// How many bytes at the start of `input` each lead from the state `from` to the state `to`.
#[inline(always)]
fn leading_back<C: Code>(table: &Table<'_, C>, from: State, to: State, input: &[u8]) -> usize {
    let from = table.in_bounds(from);
    // An iterator's loop would be out of line, with a copy of the table on the stack.
    let mut len = 0;
    while let Some(&byte) = input.get(len)
        && table.cell(from, table.class(byte)).is_shift_to(to)
    {
        len += 1;
    }
    len
}
