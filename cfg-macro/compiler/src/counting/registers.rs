//! Decides what one byte does to the registers, for all threads at once.

use super::Obstacle;
use super::closure::Closure;
use super::thread::{Remaining, Thread};
use crate::format::{Instruction, MOST_NUMBERS};
use crate::grammar::count::NumberId;
use std::collections::{BTreeMap, BTreeSet};

/// Appends a byte to each number that `threads` are reading, in the registers from `first` up. Gives the
/// instructions, each with one of its numbers and the register that it writes.
///
/// Threads that started a number at the same byte share its register.
pub fn read_digit(
    threads: &mut [Thread],
    first: u8,
) -> Result<Vec<(Instruction, NumberId, u8)>, Obstacle> {
    let mut readers = BTreeMap::new();
    let mut complete = BTreeSet::new();
    for kept in threads.iter().flat_map(|thread| &thread.numbers) {
        match kept.reading {
            Some(encoding) => _ = readers.insert((kept.register, encoding), kept.number),
            None => complete.extend(kept.register),
        }
    }
    let mut taken = complete.clone();
    taken.extend(readers.keys().filter_map(|reader| reader.0));
    let mut targets = BTreeMap::new();
    let mut instructions = Vec::new();
    for (&(from, encoding), &number) in &readers {
        let is_shared = readers.keys().filter(|it| it.0 == from).count() > 1;
        let in_place = from.filter(|from| !is_shared && !complete.contains(from));
        let free = || (first..MOST_NUMBERS as u8).find(|it| !taken.contains(it));
        let to = (in_place.or_else(free)).ok_or(Obstacle::TooManyNumbers(number))?;
        taken.insert(to);
        targets.insert((from, encoding), to);
        instructions.push((Instruction::Digit { encoding, from, to }, number, to));
    }
    for kept in threads.iter_mut().flat_map(|thread| &mut thread.numbers) {
        if let Some(encoding) = kept.reading {
            kept.register = Some(targets[&(kept.register, encoding)]);
        }
    }
    Ok(instructions)
}

/// What the threads of a closure need of the count.
pub enum RoundEnd {
    Unchanged,
    Load(u32),
    Decremented,
}

/// Has every thread of `closure` that is past its first round rely on the register, if they agree on
/// what it must hold.
pub fn end_round(closure: &mut Closure) -> Result<RoundEnd, Obstacle> {
    let rounds = closure
        .threads
        .iter_mut()
        .filter_map(|it| it.rounds.as_mut());
    let mut wanted = BTreeSet::new();
    for (counter, left) in rounds.filter(|it| it.1 != Remaining::All) {
        wanted.insert((std::mem::replace(left, Remaining::Held), *counter));
    }
    closure.threads.sort_unstable();
    let Some(&(left, counter)) = wanted.first() else {
        return Ok(RoundEnd::Unchanged);
    };
    // Counters that started together and are as long may share the register.
    let agree = (wanted.iter()).all(|it| it.0 == left && it.1.rounds == counter.rounds);
    match left {
        Remaining::AllButOne if agree => Ok(RoundEnd::Load(counter.rounds - 1)),
        Remaining::OneLess if agree => Ok(RoundEnd::Decremented),
        Remaining::Held if agree && !closure.decrements => Ok(RoundEnd::Unchanged),
        _ => Err(Obstacle::Counters(
            wanted.iter().map(|it| it.1.id).collect(),
        )),
    }
}
