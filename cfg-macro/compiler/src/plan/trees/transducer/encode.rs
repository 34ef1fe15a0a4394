//! Lays out the chains that can be reached, and writes the table.

use super::Source;
use super::chains::{Chain, Chains, Instruction, Target};
use super::graph::{Cell, Graph, RowId};
use crate::automaton::StateId;
use crate::budget::{Budget, TooLarge};
use crate::format::step::{Op, Step};
use crate::numbering::Numbering;
use crate::table::{self, Table};
use std::collections::HashMap;

/// The arrays of the runtime's `Transducer`.
pub struct Encoded {
    pub table: Table,
    pub chains: Vec<[u16; 2]>,
    pub steps: Vec<Step>,
    pub cases: Vec<u16>,
    /// The code of each plain state, if there are any.
    pub plain_codes: Vec<usize>,
}

impl Encoded {
    pub fn bytes(&self) -> usize {
        self.table.bytes()
            + size_of_val(&self.chains[..])
            + size_of_val(&self.steps[..])
            + size_of_val(&self.cases[..])
    }
}

pub fn encode(
    source: &Source,
    graph: &Graph,
    forest_codes: &[usize],
    budget: Budget,
) -> Result<Encoded, TooLarge> {
    let mut speller = Chains::new(source, graph, forest_codes);
    let mut rows = Numbering::starting_with(RowId(0));
    let mut switches = Numbering::<usize>::default();
    (0..forest_codes.len()).for_each(|state| _ = rows.number(Graph::plain_row(StateId(state))));

    // The chains that cells name come first, since each takes one of the table's codes.
    let mut chains = Numbering::default();
    let mut cells: Vec<Vec<(usize, table::Step)>> = Vec::new();
    let mut switches_seen = 0;
    loop {
        let mut found = Vec::new();
        if let Some(&row) = rows.get(cells.len()) {
            let mut known: HashMap<&Cell, Option<Chain>> = HashMap::new();
            let spell = |cell| {
                known
                    .entry(cell)
                    .or_insert_with(|| speller.cell(row, cell))
                    .clone()
            };
            found.extend(graph.rows[row.0].cells.iter().map(spell));
            found.push(speller.idle(row));
            let mut entry = |chain: &Chain| match chain.target {
                Target::Row(row) if chain.instructions.is_empty() => {
                    table::Step::Shift(rows.number(row))
                }
                _ => table::Step::Escape(chains.number(chain.clone())),
            };
            let entries = found
                .iter()
                .enumerate()
                .filter_map(|(class, chain)| Some((class, entry(chain.as_ref()?))));
            cells.push(entries.collect());
        } else if let Some(&switch) = switches.get(switches_seen) {
            found.clone_from(&speller.switches[switch].1);
            switches_seen += 1;
        } else {
            break;
        }
        for chain in found.iter().flatten() {
            match chain.target {
                Target::Row(row) => _ = rows.number(row),
                Target::Switch(switch) => _ = switches.number(switch),
                Target::Number(_) => {}
            }
        }
    }
    let (table, codes) =
        Table::of_transducer(source.classes, source.actions.columns + 1, &cells, budget)?;

    let (mut cases, mut bases) = (Vec::new(), HashMap::new());
    for &switch in switches.iter() {
        let (first_frame, listed) = &speller.switches[switch];
        bases.insert(
            switch,
            narrow(cases.len())?.wrapping_sub(narrow(*first_frame)?),
        );
        for case in listed.iter().cloned() {
            let case = match case {
                Some(Chain {
                    instructions,
                    target,
                }) if instructions.is_empty() => Chain::of(Op::Shift, target),
                case => case.unwrap_or(Chain::of(Op::Reject, Target::Number(0))),
            };
            cases.push(narrow(chains.number(case))?);
        }
    }
    narrow(cases.len())?;

    let (steps, starts) = steps(&chains)?;
    let record = |chain: &Chain| {
        let target = match chain.target {
            Target::Row(row) => narrow(codes[rows.number(row)])?,
            Target::Switch(switch) => bases[&switch],
            Target::Number(number) => narrow(number)?,
        };
        Ok([narrow(starts[&chain.instructions[..]])?, target])
    };
    Ok(Encoded {
        table,
        chains: chains.iter().map(record).collect::<Result<_, _>>()?,
        steps,
        cases,
        plain_codes: codes[1..=forest_codes.len()].to_vec(),
    })
}

/// Where each run of instructions starts.
type Starts<'a> = HashMap<&'a [Instruction], usize>;

/// The steps of all `chains`. One that is the end of another takes no room.
fn steps(chains: &[Chain]) -> Result<(Vec<Step>, Starts<'_>), TooLarge> {
    let mut runs: Vec<&[Instruction]> =
        chains.iter().map(|chain| &chain.instructions[..]).collect();
    runs.sort_unstable_by_key(|&run| (std::cmp::Reverse(run.len()), run));
    let (mut steps, mut starts) = (Vec::new(), Starts::new());
    for run in runs {
        if starts.contains_key(run) {
            continue;
        }
        for (index, it) in run.iter().enumerate() {
            starts.entry(&run[index..]).or_insert(steps.len());
            steps.push(Step::new(
                it.op,
                it.register,
                narrow(it.operand)?,
                index + 1 == run.len(),
            ));
        }
    }
    Ok((steps, starts))
}

fn narrow(value: usize) -> Result<u16, TooLarge> {
    u16::try_from(value).map_err(|_| TooLarge)
}
