//! The states in which a term can end, for each state in which it starts: a least fixed point, in
//! which each exit that is found is handed once to each call that waits for it.

use super::Stop;
use super::states::{StateId, States};
use super::terms::{Term, TermId, Terms};
use crate::grammar::rewrite::work::Work;

/// A count up to this is always written out, so that its copies are alike from every state.
const SMALL_COUNT: u32 = 8;

/// Setting up a call takes about this many steps.
const STEPS_PER_CALL: usize = 3;

/// A term and the state in which it starts.
struct Call {
    term: TermId,
    entry: StateId,
    /// Sorted.
    exits: Vec<StateId>,
    waiters: Vec<Waiter>,
}

/// A place in [`Exits::calls`].
#[derive(Clone, Copy)]
struct CallId(usize);

/// A call, and what it does with an exit of one of its parts.
#[derive(Clone, Copy)]
struct Waiter(CallId, Next);

#[derive(Clone, Copy)]
enum Next {
    /// It ends there too.
    End,
    /// It goes on with this term.
    Term(TermId),
    /// It applies its filter.
    Filter,
    /// It is a large count, and is written out only if a round changes the state.
    Round,
}

pub struct Exits<'a> {
    pub terms: Terms,
    pub states: States<'a>,
    calls: Vec<Call>,
    /// For each term, its calls in the order of their entries.
    calls_of: Vec<Vec<(StateId, CallId)>>,
    started: usize,
    undelivered: Vec<(Waiter, StateId)>,
    work: &'a Work,
}

impl<'a> Exits<'a> {
    pub fn new(terms: Terms, states: States<'a>, work: &'a Work) -> Self {
        Self {
            terms,
            states,
            calls: Vec::new(),
            calls_of: Vec::new(),
            started: 0,
            undelivered: Vec::new(),
            work,
        }
    }

    /// The states in which `term` can end, sorted.
    pub fn of(&mut self, term: TermId, entry: StateId) -> Result<&[StateId], Stop> {
        let call = self.call(term, entry);
        loop {
            if let Some((waiter, exit)) = self.undelivered.pop() {
                self.work.spend(1)?;
                self.deliver(waiter, exit)?;
            } else if self.started < self.calls.len() {
                self.work.spend(STEPS_PER_CALL)?;
                self.started += 1;
                self.start(CallId(self.started - 1))?;
            } else {
                return Ok(&self.calls[call.0].exits);
            }
        }
    }

    fn call(&mut self, term: TermId, entry: StateId) -> CallId {
        if self.calls_of.len() <= term.0 {
            self.calls_of.resize(term.0 + 1, Vec::new());
        }
        let known = &mut self.calls_of[term.0];
        match known.binary_search_by_key(&entry, |it| it.0) {
            Ok(place) => known[place].1,
            Err(place) => {
                known.insert(place, (entry, CallId(self.calls.len())));
                self.calls.push(Call {
                    term,
                    entry,
                    exits: Vec::new(),
                    waiters: Vec::new(),
                });
                known[place].1
            }
        }
    }

    fn wait(&mut self, waiter: Waiter, term: TermId, entry: StateId) {
        let call = self.call(term, entry);
        let call = &mut self.calls[call.0];
        call.waiters.push(waiter);
        for &exit in &call.exits {
            self.undelivered.push((waiter, exit));
        }
    }

    fn end(&mut self, call: CallId, exit: Option<StateId>) {
        let call = &mut self.calls[call.0];
        if let Some(exit) = exit
            && let Err(place) = call.exits.binary_search(&exit)
        {
            call.exits.insert(place, exit);
            for &waiter in &call.waiters {
                self.undelivered.push((waiter, exit));
            }
        }
    }

    fn start(&mut self, call: CallId) -> Result<(), Stop> {
        let Call { term, entry, .. } = self.calls[call.0];
        let ends = Waiter(call, Next::End);
        match self.terms[term].clone() {
            Term::Empty | Term::Marker(_) => self.end(call, Some(entry)),
            Term::Bytes(bytes) => {
                for &(taken, exit) in self.states.moves(entry).iter() {
                    self.end(call, taken.intersects(bytes).then_some(exit));
                }
            }
            Term::Field(field) => {
                self.states.pass_field(entry, field.item)?;
                self.end(call, Some(entry));
            }
            Term::Rule(rule) => self.wait(ends, self.terms.bodies[&rule], entry),
            Term::Bracketed(inside) => self.wait(ends, inside, entry),
            Term::Then(first, rest) => self.wait(Waiter(call, Next::Term(rest)), first, entry),
            Term::Choice(parts) => parts.iter().for_each(|&part| self.wait(ends, part, entry)),
            Term::Repeat(item, min, max) => {
                self.end(call, (min == 0).then_some(entry));
                let next = if is_large(min, max) {
                    Next::Round
                } else {
                    Next::Term(self.terms.later_rounds(item, min, max))
                };
                self.wait(Waiter(call, next), item, entry);
            }
            Term::Lookahead(condition, cause) => {
                let exit = self.states.require(entry, condition, cause)?;
                self.end(call, exit);
            }
            Term::Filtered(item, filter, cause) => {
                if let Some(inner) = self.states.enter(entry, filter, cause) {
                    self.wait(Waiter(call, Next::Filter), item, inner);
                }
            }
        }
        Ok(())
    }

    fn deliver(&mut self, Waiter(call, next): Waiter, exit: StateId) -> Result<(), Stop> {
        let Call { term, entry, .. } = self.calls[call.0];
        match (next, &self.terms[term]) {
            (Next::Term(rest), _) => self.wait(Waiter(call, Next::End), rest, exit),
            (Next::Filter, &Term::Filtered(_, filter, cause)) => {
                let exit = self.states.leave((entry, filter, cause), exit)?;
                self.end(call, exit);
            }
            (Next::Round, &Term::Repeat(item, min, max)) if exit != entry => {
                let rest = self.terms.later_rounds(item, min, max);
                self.wait(Waiter(call, Next::Term(rest)), item, entry);
            }
            _ => self.end(call, Some(exit)),
        }
        Ok(())
    }
}

/// Whether a repetition is kept whole while its rounds leave the state as it is.
pub fn is_large(min: u32, max: Option<u32>) -> bool {
    max.unwrap_or(min) > SMALL_COUNT
}
