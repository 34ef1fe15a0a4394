//! Returns through any number of frames, put off until the input tells where they end.
//!
//! After `a + b * c` and a blank, the next operator decides how many calls are over. Until then a
//! state follows the input in every frame that could be on the stack, as SLL prediction does. It then
//! climbs a *ladder* of switches, which pops frames up to the one that the input went on in.

use super::closure::Found;
use super::frames::{FrameId, Scope, Subset};
use super::graph::{Key, Move, Next};
use super::moves::{Mover, Outcome};
use super::output::Output;
use super::preference::merge;
use super::reading::{Reading, Time};
use crate::graph;
use crate::table::actions::Class;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A ladder with more cases is taken for a doubt.
const MOST_CASES: usize = 400;

/// What can happen at the frames of one scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rung<T> {
    pub scope: Scope,
    pub cases: Vec<(FrameId, T)>,
}

/// How a frame is passed without input: this output, and then that rung.
type Passage = Option<(Vec<Output>, usize)>;

/// A return that waits for more input. The readings that made it are in the subset, with no levels.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Deferred {
    pub time: Time,
    rungs: Rc<[Rung<Passage>]>,
    /// For each case of each rung, the readings that went on in its frame.
    pub landings: Vec<Vec<Reading>>,
}

impl Deferred {
    /// Each case with its rung, in the order of the landings.
    fn cases(&self) -> impl Iterator<Item = (usize, FrameId, &Passage)> {
        let rungs = self.rungs.iter().enumerate();
        rungs.flat_map(|(index, rung)| rung.cases.iter().map(move |case| (index, case.0, &case.1)))
    }

    /// For each rung, whether the input can go on there or further up.
    fn live_rungs(&self) -> Vec<bool> {
        let (mut below, mut live) = (vec![Vec::new(); self.rungs.len()], Vec::new());
        for ((rung, _, passage), landing) in self.cases().zip(&self.landings) {
            passage
                .iter()
                .for_each(|passage| below[passage.1].push(rung));
            live.extend((!landing.is_empty()).then_some(rung));
        }
        graph::reachable(&below, live)
    }

    /// What the frames that may be passed would write.
    pub fn outputs(&self) -> impl Iterator<Item = &Output> {
        self.cases()
            .flat_map(|case| case.2)
            .flat_map(|passage| &passage.0)
    }

    pub fn is_over(&self) -> bool {
        self.landings.iter().all(Vec::is_empty)
    }
}

/// No bounded state can follow the readings.
pub struct Lost;

impl Mover<'_> {
    /// The subset of the callers in `frame`, with these `readings`.
    fn outside(&self, frame: FrameId, readings: Vec<Reading>) -> Subset {
        Subset {
            readings,
            marks: self.frames[frame].outer_marks.clone(),
            scope: self.frames[frame].outer_scope.clone(),
            top: None,
            deferred: None,
        }
    }

    /// The closure of `subset`, whose work and states are added to `all`.
    fn follow(
        &self,
        subset: &Subset,
        class: Class,
        all: &mut Found,
    ) -> Result<(Vec<Reading>, Vec<Reading>), Lost> {
        let mut found = self.closure(subset, class);
        all.work += found.work;
        all.states.append(&mut found.states);
        all.returned.append(&mut found.returned);
        let merged = |readings| merge(self.source, readings).map_err(|_| Lost);
        match found.is_endless {
            true => Err(Lost),
            false => Ok((merged(found.advanced)?, merged(found.returning)?)),
        }
    }

    /// All that `class` can do once the `exits` have returned from `scope`; or `None` if it can pass
    /// no frame, so that one switch will do.
    pub fn defer(
        &mut self,
        scope: &Scope,
        exits: &[Reading],
        class: Class,
        all: &mut Found,
    ) -> Result<Option<Deferred>, Lost> {
        let groups = |exits: &[Reading]| Vec::from_iter(exits.iter().map(Reading::group));
        let mut wanted = vec![(scope.clone(), groups(exits))];
        let (mut rungs, mut landings) = (Vec::new(), Vec::new());
        while let Some((scope, returning)) = wanted.get(rungs.len()).cloned() {
            let mut cases = Vec::new();
            for frame in self.frames.of_scope(&scope).to_vec() {
                let callers = self.frames[frame]
                    .callers
                    .iter()
                    .filter(|it| returning.contains(&it.group));
                let mut subset = self.outside(
                    frame,
                    callers
                        .map(|it| Reading::new(it.resume, it.levels.clone()))
                        .collect(),
                );
                let (mut advanced, passing) = match subset.readings.is_empty() {
                    true => Default::default(),
                    false => self.follow(&subset, class, all)?,
                };
                if self.frames[frame].callers.is_empty()
                    && class.0 == self.source.actions.classes.len()
                {
                    advanced.push(Reading::new(crate::automaton::ENTRY, Vec::new()));
                }
                let mut passage = None;
                if !passing.is_empty() {
                    let next = (subset.scope.clone(), groups(&passing));
                    let rung = wanted
                        .iter()
                        .position(|it| *it == next)
                        .unwrap_or(wanted.len());
                    wanted.extend((rung == wanted.len()).then_some(next));
                    subset.readings = passing;
                    passage = Some((self.leave(subset).ok_or(Lost)?, rung));
                }
                cases.push((frame, passage));
                landings.push(advanced);
            }
            if landings.len() > MOST_CASES {
                return Err(Lost);
            }
            rungs.push(Rung { scope, cases });
        }
        let passes = rungs[0].cases.iter().any(|case| case.1.is_some());
        Ok(passes.then(|| Deferred {
            time: Time::NOW,
            rungs: rungs.into(),
            landings,
        }))
    }

    /// Moves each landing over one more `class`.
    pub fn advance_landings(
        &self,
        deferred: &Deferred,
        class: Class,
        all: &mut Found,
    ) -> Result<Deferred, Lost> {
        let mut landings = Vec::new();
        for ((_, frame, _), landing) in deferred.cases().zip(&deferred.landings) {
            let (advanced, returning) = match landing.is_empty() {
                true => Default::default(),
                false => self.follow(&self.outside(frame, landing.clone()), class, all)?,
            };
            if !returning.is_empty() {
                return Err(Lost);
            }
            landings.push(advanced);
        }
        Ok(Deferred {
            landings,
            rungs: deferred.rungs.clone(),
            ..*deferred
        })
    }

    /// The move to `subset`, whose readings and landings have taken `class`: up the ladder, if it is
    /// now certain where that ends.
    pub fn climb(
        &mut self,
        mut subset: Subset,
        deferred: Deferred,
        class: Class,
    ) -> Option<Outcome> {
        let live = deferred.live_rungs();
        let leads_on = |passage: &Passage| passage.as_ref().is_some_and(|it| live[it.1]);
        let mut cases = deferred.cases().zip(&deferred.landings);
        if subset.readings.iter().any(|it| !it.levels.is_empty())
            || cases.any(|(case, landing)| !landing.is_empty() && leads_on(case.2))
        {
            drop(cases);
            subset.deferred = Some(deferred);
            let outputs = self
                .settle(&mut subset)
                .filter(|_| class.0 < self.source.actions.classes.len())?;
            return Some(Outcome::Move(Move {
                outputs,
                next: Next::Shift(Key::Subset(subset)),
            }));
        }

        // Only the live rungs are kept, so that equal ladders can be shared.
        let numbers: BTreeMap<usize, usize> = (0..live.len())
            .filter(|&rung| live[rung])
            .zip(0..)
            .collect();
        let scopes = numbers
            .keys()
            .map(|&rung| deferred.rungs[rung].scope.clone());
        let mut rungs: Vec<_> = scopes
            .map(|scope| Rung {
                scope,
                cases: Vec::new(),
            })
            .collect();
        for ((rung, frame, passage), landing) in deferred.cases().zip(&deferred.landings) {
            let mut step = match passage {
                _ if !landing.is_empty() => {
                    self.advance(self.outside(frame, landing.clone()), class)?
                }
                Some((outputs, next)) if live[*next] => Move {
                    outputs: outputs
                        .iter()
                        .map(|output| output.at(deferred.time))
                        .collect(),
                    next: Next::Climb(numbers[next]),
                },
                _ => continue,
            };
            if !self.frames[frame].callers.is_empty() {
                step.outputs.insert(0, Output::Pop);
            }
            rungs[numbers[&rung]].cases.push((frame, step));
        }
        Some(Outcome::Ladder(self.leave(subset)?, rungs))
    }
}
