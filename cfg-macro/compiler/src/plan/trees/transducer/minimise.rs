//! Finds the states that behave alike, by Moore's partition refinement.

use super::graph::{Graph, MoveId, Next, RowId};
use std::collections::HashMap;
use std::hash::Hash;

/// Cells to look at, past which no states are merged.
const MOST_WORK: usize = 1_000_000;

/// Numbers distinct values in their order.
fn numbered<T: Hash + Eq>(values: impl Iterator<Item = T>) -> (Vec<usize>, usize) {
    let mut numbers = HashMap::new();
    let number = |value| {
        let fresh = numbers.len();
        *numbers.entry(value).or_insert(fresh)
    };
    (values.map(number).collect(), numbers.len())
}

/// For each row and each rung, the first that is like it.
#[derive(Default)]
pub struct Representatives {
    pub rows: Vec<RowId>,
    pub rungs: Vec<usize>,
}

/// Rows that differ in their `colour` are never alike.
pub fn representatives<T: Hash + Eq>(
    graph: &Graph,
    colour: impl Fn(RowId) -> T,
) -> Representatives {
    // A rung is a state too, whose one cell is a switch.
    let cells: Vec<Vec<_>> = (graph.rows.iter().map(|row| &row.cells[..]))
        .chain(graph.rungs.iter().map(|rung| std::slice::from_ref(&rung.1)))
        .map(|cells| cells.iter().map(|cell| cell.moves()).collect())
        .collect();
    let moves: Vec<Vec<MoveId>> = cells
        .iter()
        .map(|cells| cells.iter().flatten().map(|it| it.1).collect())
        .collect();
    let rows = graph.rows.len();
    let (outputs, _) = numbered(graph.moves.iter().map(|step| &step.outputs));
    let (mut blocks, mut count) = numbered(cells.iter().enumerate().map(|(state, cells)| {
        let shape = |cell: &Vec<(_, MoveId)>| {
            Vec::from_iter(cell.iter().map(|&(top, step)| (top, outputs[step.0])))
        };
        (
            (state < rows).then(|| colour(RowId(state))),
            Vec::from_iter(cells.iter().map(shape)),
        )
    }));
    let firsts_of = |blocks: &[usize]| {
        let mut firsts = HashMap::new();
        let firsts: Vec<usize> = (0..blocks.len())
            .map(|state| *firsts.entry(blocks[state]).or_insert(state))
            .collect();
        Representatives {
            rows: firsts[..rows].iter().copied().map(RowId).collect(),
            rungs: firsts[rows..].iter().map(|state| state - rows).collect(),
        }
    };
    let round = moves.iter().map(Vec::len).sum::<usize>().max(1);
    for _ in 0..MOST_WORK / round {
        if count == blocks.len() {
            break;
        }
        let (targets, _) = numbered(graph.moves.iter().map(|step| match step.next {
            Next::Shift(row) => Next::Shift(blocks[row.0]),
            Next::Stay(row) => Next::Stay(blocks[row.0]),
            Next::Climb(rung) => Next::Climb(blocks[rows + rung]),
            Next::Return(machine) => Next::Return(machine),
            Next::Accept => Next::Accept,
            Next::Doubt => Next::Doubt,
        }));
        let signature = |(state, moves): (usize, &Vec<MoveId>)| {
            (
                blocks[state],
                Vec::from_iter(moves.iter().map(|it| targets[it.0])),
            )
        };
        let (refined, more) = numbered(moves.iter().enumerate().map(signature));
        if more == count {
            return firsts_of(&blocks);
        }
        (blocks, count) = (refined, more);
    }
    firsts_of(&Vec::from_iter(0..blocks.len()))
}
