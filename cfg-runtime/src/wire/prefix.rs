//! The longest sentence at the start of an input.

use super::Wire;
use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::error::{Cause, Error};
use crate::grammar::Compiled;

/// How far the kernel got through some bytes.
pub struct Scan {
    pub taken: usize,
    /// The last place in them, after the first byte, where a sentence ends. Otherwise 0.
    pub sentence_end: usize,
    /// Whether no further byte can be taken.
    pub is_over: bool,
}

/// Gives `kernel` as much of `bytes` as it takes.
#[inline(always)]
pub fn scan<S: Config>(kernel: &mut Kernel<S>, config: &S, bytes: &[u8]) -> Scan {
    let table = config.table();
    // If no sentence can be extended, as with a terminator, the kernel stops at its end by itself.
    if table.has_only_dead_ends && !table.has_forks() {
        let taken = kernel.take(config, bytes);
        let is_complete = kernel.is_complete(config);
        return Scan {
            taken,
            sentence_end: if is_complete { taken } else { 0 },
            is_over: is_complete || kernel.has_failed(),
        };
    }
    let (mut taken, mut sentence_end) = (0, 0);
    let mut is_over = false;
    while !is_over && let Some(rest @ [_, ..]) = bytes.get(taken..) {
        let more = kernel.take_until_complete(config, rest);
        taken += more;
        if more > 0 && kernel.is_complete(config) {
            sentence_end = taken;
            is_over = !kernel.can_extend(config);
        }
        is_over |= kernel.has_failed();
    }
    Scan {
        taken,
        sentence_end,
        is_over,
    }
}

/// The module's `prefix`.
pub fn prefix<G: Wire>(input: &[u8]) -> Result<usize, Error> {
    longest_prefix(&G::PrefixTables::SOURCE, input)
}

/// The length of the longest sentence at the start of `input`.
pub fn longest_prefix<S: Config>(config: &S, input: &[u8]) -> Result<usize, Error> {
    let mut kernel = Kernel::default();
    let derives_empty = kernel.is_complete(config);
    let len = scan(&mut kernel, config, input).sentence_end;
    let cause = kernel.fault().unwrap_or(Cause::End);
    // Past the capacity there may be a longer one.
    if (len > 0 || derives_empty) && cause != Cause::Capacity {
        Ok(len)
    } else {
        Err(kernel.error(config, cause))
    }
}
