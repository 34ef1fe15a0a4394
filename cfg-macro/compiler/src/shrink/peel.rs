//! Moves the parts of a recursive machine that do not nest out to its callers.
//!
//! A JSON value is then called only for an object or an array, and the whitespace around it merges
//! with the caller's own. The part that nests is the *core*, and the rest the *shell*:
//! `V → ws (n | "[" V "]") ws` becomes the shell `V → ws (n | C) ws` and the core `C → "[" V "]"`.

use super::{Opening, Shrinker, Treatment};
use crate::automaton::{Automaton, ENTRY, MachineId, Nfa, State, StateId};
use crate::grammar::byte_set::ByteSet;
use crate::graph;

impl Shrinker<'_> {
    /// Splits each of the sorted `members` into a shell, which is inlined, and the cores it calls.
    pub(super) fn peel(&mut self, members: &[MachineId]) {
        let mut nesting = Vec::new();
        let mut shells = Vec::new();
        for &member in members {
            match self.split(member, members) {
                Some(cores) => {
                    self.cores.extend(cores.iter().map(|&core| (core, member)));
                    nesting.extend(cores);
                    shells.push(member);
                }
                None => nesting.push(member),
            }
        }
        if shells.is_empty() {
            return;
        }
        for shell in shells {
            self.treatments[shell.0] = Treatment::Inlined;
        }
        for machine in nesting {
            self.inline_callees(machine);
        }
    }

    /// Makes `machine` a shell and returns its cores, if that is a gain and affordable.
    fn split(&mut self, machine: MachineId, members: &[MachineId]) -> Option<Vec<MachineId>> {
        let mut whole = self.network[machine].clone();
        self.fuel.burn(whole.weight());
        let trailing = take_trailing_loop(&mut whole);
        let is_core = core_states(&whole, members);
        if self.fuel.is_spent() || is_core[ENTRY.0] && trailing.is_empty() {
            return None;
        }

        // The shell is the states before the core. Each set of moves into the core starts a machine.
        let mut shell = Automaton::never();
        let mut core_entries: Vec<State> = Vec::new();
        let first_core = self.network.machines.len();
        let first_exit = whole.states.len();
        let mut call_core = |core_entry: State| {
            let known = core_entries.iter().position(|known| *known == core_entry);
            let index = known.unwrap_or_else(|| {
                core_entries.push(core_entry);
                core_entries.len() - 1
            });
            (MachineId(first_core + index), StateId(first_exit + index))
        };
        shell.states.resize(first_exit, State::default());
        if is_core[ENTRY.0] {
            shell[ENTRY].calls.push(call_core(whole[ENTRY].clone()));
        } else {
            let mut outside = whole.successors();
            (outside.iter_mut()).for_each(|targets| targets.retain(|&target| !is_core[target]));
            let in_shell = graph::reachable(&outside, [ENTRY.0]);
            for state in (0..first_exit)
                .filter(|&state| in_shell[state])
                .map(StateId)
            {
                shell[state] = whole[state].renamed(|to| (!is_core[to.0]).then_some(to));
                let mut core_entry = whole[state].renamed(|to| is_core[to.0].then_some(to));
                core_entry.accepting = false;
                if self.opening == Opening::InShell {
                    for (bytes, opened) in std::mem::take(&mut core_entry.shifts) {
                        shell[state].shifts.push((bytes, opened));
                        let mut inside = whole[opened].clone();
                        shell[opened].accepting = std::mem::take(&mut inside.accepting);
                        shell[opened].calls = vec![call_core(inside)];
                    }
                }
                if core_entry.moves() > 0 {
                    shell[state].calls.push(call_core(core_entry));
                }
            }
        }

        let mut cores = Vec::new();
        let mut room = whole.states.len() * 3 / 2 + core_entries.len();
        for core_entry in &core_entries {
            let mut core = whole.entered_by(core_entry);
            room = room.checked_sub(core.states.len())?;
            let exit = StateId(shell.states.len());
            let trailing = take_trailing_loop(&mut core);
            shell.states.push(State {
                accepting: true,
                shifts: Vec::from_iter((!trailing.is_empty()).then_some((trailing, exit))),
                calls: Vec::new(),
            });
            cores.push(core.minimised());
        }
        let shell = self.simplify(&followed_by_loop(&shell, trailing))?;
        let copies = self.uses[machine.0].saturating_sub(1).max(1);
        if copies * shell.states.len() > self.budget.0 {
            return None;
        }
        self.network[machine] = shell;
        self.uses.resize(first_core + cores.len(), 0);
        self.treatments
            .resize(first_core + cores.len(), Treatment::Called);
        Some(
            cores
                .into_iter()
                .map(|core| self.network.add(core))
                .collect(),
        )
    }
}

/// The states on a path from one call of `members` to another, or to the same.
fn core_states(automaton: &Automaton, members: &[MachineId]) -> Vec<bool> {
    let nests = |state: &usize| {
        let calls = &automaton.states[*state].calls;
        calls
            .iter()
            .any(|call| members.binary_search(&call.0).is_ok())
    };
    let calling: Vec<usize> = (0..automaton.states.len()).filter(nests).collect();
    let successors = automaton.successors();
    let after = graph::reachable(&successors, calling.iter().copied());
    let before = graph::reachable(&graph::reversed(&successors), calling);
    after
        .iter()
        .zip(before)
        .map(|(&after, before)| after && before)
        .collect()
}

/// If every path ends in a loop over the same bytes and nothing else, removes it and returns them.
fn take_trailing_loop(automaton: &mut Automaton) -> ByteSet {
    let mut trailing = None;
    for (index, state) in automaton.states.iter().enumerate() {
        match (state.accepting, &state.shifts[..], &state.calls[..]) {
            (false, ..) => {}
            (true, &[(bytes, to)], [])
                if to.0 == index && *trailing.get_or_insert(bytes) == bytes => {}
            _ => return ByteSet::EMPTY,
        }
    }
    for state in automaton.states.iter_mut().filter(|state| state.accepting) {
        state.shifts.clear();
    }
    trailing.unwrap_or(ByteSet::EMPTY)
}

fn followed_by_loop(automaton: &Automaton, bytes: ByteSet) -> Nfa {
    let mut nfa = Nfa::of(&Automaton::never());
    let end = nfa.add_state();
    nfa.states[end.0].accepting = true;
    if !bytes.is_empty() {
        nfa.states[end.0].shifts.push((bytes, end));
    }
    let entry = nfa.embed(automaton, end);
    nfa.skip(ENTRY, entry);
    nfa
}
