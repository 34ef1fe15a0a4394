//! The deterministic automaton that runs beside a derivation, built as far as it is needed.

use super::Stop;
use crate::grammar::RuleId;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::rewrite::regular::{Condition, Languages, Matcher};
use crate::grammar::rewrite::work::Exhausted;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A place in [`States`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct StateId(usize);

/// Where the input starts.
pub const INITIAL: StateId = StateId(0);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// What the lookaheads so far ask of the rest of the input.
    pending: Condition,
    /// The same for a second state that is run beside this one, for as long as they differ.
    rival: Option<Condition>,
    /// The filters of the terms that are under way.
    filters: Vec<Matcher>,
}

type Moves = Rc<[(ByteSet, StateId)]>;

pub struct States<'a> {
    languages: Languages<'a>,
    states: Vec<State>,
    ids: BTreeMap<State, StateId>,
    moves: Vec<Option<Moves>>,
    /// For each state, the rule whose operator led to it.
    causes: Vec<RuleId>,
}

impl<'a> States<'a> {
    pub fn new(languages: Languages<'a>, start: RuleId) -> Self {
        let mut states = Self {
            languages,
            states: Vec::new(),
            ids: BTreeMap::new(),
            moves: Vec::new(),
            causes: Vec::new(),
        };
        let initial = State {
            pending: Condition::ALL,
            rival: None,
            filters: Vec::new(),
        };
        states.add(initial, start);
        states
    }

    /// The id of `state`, unless no derivation goes on from it, or its two halves have met.
    fn add(&mut self, state: State, cause: RuleId) -> Option<StateId> {
        let is_over = state.pending == state.rival.unwrap_or(Condition::NONE);
        if is_over || state.filters.contains(&Matcher::NONE) {
            return None;
        }
        Some(*self.ids.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.moves.push(None);
            self.causes.push(cause);
            StateId(self.states.len() - 1)
        }))
    }

    /// Whether the input may end in `state`.
    pub fn is_final(&self, state: StateId) -> bool {
        (self.languages.conditions).output(self.states[state.0].pending)
    }

    pub fn moves(&mut self, from: StateId) -> Moves {
        if let Some(known) = &self.moves[from.0] {
            return known.clone();
        }
        let state = self.states[from.0].clone();
        let mut blocks = vec![ByteSet::ALL];
        for condition in [state.pending].into_iter().chain(state.rival) {
            self.languages.conditions.refine(&mut blocks, condition);
        }
        for &filter in &state.filters {
            self.languages.matchers.refine(&mut blocks, filter);
        }
        let after = |bytes: ByteSet| {
            let (conditions, matchers) = (&self.languages.conditions, &self.languages.matchers);
            let filters = state.filters.iter();
            let next = State {
                pending: conditions.step(state.pending, bytes),
                rival: state.rival.map(|rival| conditions.step(rival, bytes)),
                filters: filters.map(|&it| matchers.step(it, bytes)).collect(),
            };
            Some((bytes, self.add(next, self.causes[from.0])?))
        };
        let moves: Moves = blocks.into_iter().filter_map(after).collect();
        self.moves[from.0].insert(moves).clone()
    }

    /// A field's length is unknown here, so the state must be one that its bytes do not change.
    pub fn pass_field(&mut self, state: StateId, item: ByteSet) -> Result<(), Stop> {
        let moves = self.moves(state);
        let loops = moves.iter().filter(|it| it.1 == state);
        if loops.fold(item, |others, it| others - it.0).is_empty() {
            return Ok(());
        }
        Err(Stop::AtField(self.causes[state.0]))
    }

    /// `state` with `condition` pending too.
    pub fn require(
        &mut self,
        state: StateId,
        condition: Condition,
        cause: RuleId,
    ) -> Result<Option<StateId>, Exhausted> {
        self.add_requiring(self.states[state.0].clone(), condition, cause)
    }

    fn add_requiring(
        &mut self,
        mut state: State,
        condition: Condition,
        cause: RuleId,
    ) -> Result<Option<StateId>, Exhausted> {
        for pending in [&mut state.pending].into_iter().chain(&mut state.rival) {
            *pending = self.languages.both(*pending, condition)?;
        }
        Ok(self.add(state, cause))
    }

    /// The filters inside a filtered term. Equal ones are run once, or recursion would never end.
    fn inner_filters(&self, outer: StateId, filter: Matcher) -> Vec<Matcher> {
        let mut filters = self.states[outer.0].filters.clone();
        filters.push(filter);
        filters.sort_unstable();
        filters.dedup();
        filters
    }

    /// The state at the start of a term that `filter` must match too.
    pub fn enter(&mut self, outer: StateId, filter: Matcher, cause: RuleId) -> Option<StateId> {
        let filters = self.inner_filters(outer, filter);
        let inner = State {
            filters,
            ..self.states[outer.0]
        };
        self.add(inner, cause)
    }

    /// The state after a term that was [entered](Self::enter) from `outer`, and ended in `inner`.
    pub fn leave(
        &mut self,
        (outer, filter, cause): (StateId, Matcher, RuleId),
        inner: StateId,
    ) -> Result<Option<StateId>, Exhausted> {
        let (entered, inner) = (self.inner_filters(outer, filter), &self.states[inner.0]);
        let now = |filter: &Matcher| inner.filters[entered.partition_point(|it| it < filter)];
        let filters: Vec<Matcher> = self.states[outer.0].filters.iter().map(now).collect();
        let condition = self.languages.matchers.output(now(&filter));
        let cause = if filters.is_empty() {
            cause
        } else {
            self.causes[outer.0]
        };
        self.add_requiring(State { filters, ..*inner }, condition, cause)
    }

    /// Both states side by side, if only their lookaheads differ.
    pub fn pair(&mut self, first: StateId, second: StateId) -> Option<StateId> {
        let (state, other) = (&self.states[first.0], &self.states[second.0]);
        let pair = (state.filters == other.filters).then(|| State {
            rival: Some(other.pending),
            ..state.clone()
        })?;
        self.add(pair, self.causes[second.0])
    }

    /// The halves of a [`pair`](Self::pair) that are still alive.
    pub fn halves(&self, pair: StateId) -> [Option<StateId>; 2] {
        let pair = &self.states[pair.0];
        [Some(pair.pending), pair.rival].map(|pending| {
            let half = State {
                pending: pending?,
                rival: None,
                filters: pair.filters.clone(),
            };
            self.ids.get(&half).copied()
        })
    }

    /// The rule that caused the most states.
    pub fn costliest(&self) -> RuleId {
        let mut causes = self.causes.clone();
        causes.sort_unstable();
        let most = causes.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
        most.map_or(self.causes[INITIAL.0], |run| run[0])
    }
}
