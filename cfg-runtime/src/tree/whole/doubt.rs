//! Hands an input to the forest for as long as a doubt lasts.

use super::{Consumer, Memory, Terminals, pop, push};
use crate::bits::Word;
use crate::table::State;
use crate::tree::forest::{Forest, Fork, Full, Output, Progress};
use crate::tree::source::TreeSource;
use crate::tree::step::NODE_SLOTS;
use crate::tree::transducer::Frame;

/// Runs the forest between the two stacks for as long as a doubt lasts, and hands on its nodes. Gives
/// its state after the last terminal, which is not passed yet; or `None` if the input ended.
#[inline(never)]
pub(super) fn settle<'a, S: TreeSource, C: Consumer<'a>>(
    source: &S,
    terminals: &mut Terminals<'_, S>,
    consumer: &mut C,
    memory: &mut Memory,
    (state, is_at_start): (State, bool),
) -> Result<Option<State>, Full> {
    let tables = source.transducer();
    consumer.before_pop();
    let arena = consumer.arena();
    // The forest borrows the slots of the last node, so that even the root takes none during a doubt.
    let borrowed = if arena.low < NODE_SLOTS {
        0
    } else {
        NODE_SLOTS
    };
    let (low, high, len) = (arena.low - borrowed, arena.high, arena.len());
    let last_node = arena.read::<NODE_SLOTS>(low);
    let (below, frames) = arena.words.split_at_mut_checked(high).ok_or(Full)?;
    let chart = below.get_mut(low..).ok_or(Full)?;
    let fork = Fork {
        calls: memory
            .top
            .calls(frames.iter().rev().map(|&frame| frame as u16)),
        empty: is_at_start.into(),
        state,
    };
    let mut forest = Forest::EMPTY;
    let mut progress = forest.begin(
        source,
        chart,
        fork,
        terminals.class(source),
        terminals.at as Word,
    )?;
    let (settled, is_ambiguous) = loop {
        match progress {
            Progress::Doubtful => terminals.advance(source)?,
            Progress::Settled {
                state,
                kept,
                is_ambiguous,
            } => {
                (kept..len - high).for_each(|_| pop(arena, &mut memory.top));
                break (Some(state), is_ambiguous);
            }
            Progress::Accepted { is_ambiguous } => break (None, is_ambiguous),
            Progress::Rejected => return Err(Full),
        }
        progress = forest.step(source, chart, terminals.class(source), terminals.at as Word)?;
    };
    memory.is_ambiguous |= is_ambiguous;
    if borrowed > 0 {
        forest.make_room(arena.words.get_mut(low..high).ok_or(Full)?, borrowed, 0)?;
        arena.write(low, last_node);
    }

    while let Some(output) = forest.next(consumer.arena().words.get(low..high).ok_or(Full)?) {
        let (words, frames) = match output {
            Output::Open(rule, _) => (
                if tables.is_leaf(rule) {
                    0
                } else {
                    C::NODE_WORDS
                },
                0,
            ),
            Output::Close(rule, _) => (
                if tables.is_leaf(rule) {
                    C::NODE_WORDS
                } else {
                    0
                },
                0,
            ),
            Output::Call(_) => (0, 1),
        };
        let arena = consumer.arena();
        let taken = (
            (arena.low + words).saturating_sub(low),
            (high + frames).saturating_sub(arena.high),
        );
        forest.make_room(
            arena.words.get_mut(low..high).ok_or(Full)?,
            taken.0,
            taken.1,
        )?;
        match output {
            Output::Open(rule, _) if rule >= tables.notes => consumer.note(rule - tables.notes)?,
            Output::Close(rule, _) if rule >= tables.notes => {}
            Output::Open(rule, start) if tables.is_leaf(rule) => memory.leaf = start,
            Output::Close(rule, end) if tables.is_leaf(rule) => {
                consumer.leaf(rule, memory.leaf, end)?
            }
            Output::Open(rule, start) => consumer.open(rule, start)?,
            Output::Close(rule, end) => consumer.close(rule, end)?,
            Output::Call(call) => push(arena, &mut memory.top, Frame::of_call(call))?,
        }
    }
    let arena = consumer.arena();
    arena.most_used = arena
        .most_used
        .max(len - (high - low) + forest.words_needed());
    Ok(settled)
}
