//! Hands the nodes of an input to a [`Reducer`], children first.

use super::{NodeFormat, TreeSource, derive};
use crate::bits::Word;
use core::ops::Range;

/// A reducer cannot go on. It keeps the reason itself.
pub struct Halt;

/// Computes something from nodes, on a stack of its own.
pub trait Reducer {
    /// The height of the stack.
    fn height(&self) -> usize;

    /// The derivation passed a note. One that ends a rule may come before that rule's last child.
    fn note(&mut self, note: usize) -> Result<(), Halt>;

    /// A node of the shown rule at place `rule` is complete. What its children and notes left on
    /// the stack is above `floor`.
    fn reduce(&mut self, rule: usize, span: Range<usize>, floor: usize) -> Result<(), Halt>;
}

/// Reduces every node of `input`, or gives the offset at which that stopped.
pub fn fold<S: TreeSource>(
    source: &S,
    input: &[u8],
    slots: &mut [Word],
    reducer: &mut impl Reducer,
) -> Result<(), usize> {
    let tree = source.tree_table();
    let format = NodeFormat::new(tree.shown);
    let nodes = derive(source, input, slots)?.nodes;
    let mut open = heapless::Vec::<_, 256>::new();
    for (index, node) in nodes.iter().enumerate() {
        let end = index + format.size(node);
        open.push((node, end, reducer.height()))
            .map_err(|_| 0_usize)?;
        while let Some(&(node, _, floor)) = open.last().filter(|it| it.1 == index + 1) {
            open.pop();
            match format.rule(node).checked_sub(tree.notes) {
                Some(note) => reducer.note(note),
                None => reducer.reduce(format.rule(node), format.span(node), floor),
            }
            .map_err(|Halt| format.span(node).end)?;
        }
    }
    Ok(())
}
