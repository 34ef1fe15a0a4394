//! The calls and returns of a lone item, whose columns are a stack of frames.

use super::storage::{Config, List};
use super::{Kernel, Stuck};
use crate::table::{CallId, Cell, Class, Code, State};

impl<S: Config> Kernel<S> {
    /// Takes `byte` if its `cell` asks for just one call or one return before a shift, as a bracket does.
    #[inline(always)]
    pub(super) fn cross_one_call(
        &mut self,
        config: &S,
        state: State,
        byte: u8,
        cell: Cell,
    ) -> Option<State> {
        let table = config.table();
        let open = self.frames.view().len();
        if let Some(call) = table.only_call(cell) {
            let next = match table.opening(call) {
                Some(opening) => opening,
                None => Self::shifted(config, table.call(call).entry, byte)?,
            };
            self.has_room(config, open).then_some(())?;
            self.frames.append(&[Self::frame(config, call)]);
            return Some(next);
        }
        if !(table.is_final(state) && table.is_miss(cell)) {
            return None;
        }
        let resume = Self::resume_state(config, *self.frames.view().last()?);
        let next = Self::shifted(config, resume, byte)?;
        self.frames.keep(open - 1);
        Some(next)
    }

    #[inline(always)]
    fn shifted(config: &S, state: State, byte: u8) -> Option<State> {
        let table = config.table();
        let state = table.if_in_bounds(state)?;
        table.only_shift(state, table.cell_for(state, byte))
    }

    /// Takes a byte that is no plain shift, or records why it cannot.
    #[inline(always)]
    pub(super) fn step(&mut self, config: &S, state: State, byte: u8) -> Option<State> {
        if config.table().calls.is_empty() && !config.table().has_forks() {
            self.fail(Stuck::NoMove, byte);
            None
        } else {
            self.step_apart(config, state, byte)
        }
    }

    #[inline(never)]
    fn step_apart(&mut self, config: &S, state: State, byte: u8) -> Option<State> {
        self.step_here(config, state, byte)
    }

    #[inline(always)]
    pub(super) fn step_here(&mut self, config: &S, state: State, byte: u8) -> Option<State> {
        let table = config.table();
        let class = table.class(byte);
        let mut stepped = match self.chart.is_crowded(config) {
            true => Err(Stuck::NoMove),
            false => self.step_alone(config, state, class),
        };
        if stepped.is_err() && table.has_forks() {
            let adopted = self.chart.adopt(config, state, self.frames.view());
            stepped = adopted.and_then(|()| {
                self.frames.keep(0);
                self.chart.step(config, class)
            });
        }
        stepped.map_err(|why| self.fail(why, byte)).ok()
    }

    /// Finishes machines until one has a single move. Changes nothing unless it succeeds.
    #[inline(always)]
    fn step_alone(&mut self, config: &S, mut state: State, class: Class) -> Result<State, Stuck> {
        let table = config.table();
        let mut frames = self.frames.view();
        loop {
            let cell = table.cell(state, class);
            if let Some(next) = table.only_shift(state, cell) {
                self.frames.keep(frames.len());
                return Ok(next);
            }
            if let Some(call) = table.only_call(cell) {
                if !self.has_room(config, frames.len()) {
                    return Err(Stuck::Full);
                }
                self.frames.keep(frames.len());
                return Ok(self.enter(config, call, class));
            }
            match frames {
                [below @ .., frame] if table.is_miss(cell) && table.is_final(state) => {
                    (state, frames) = (Self::resume_state(config, *frame), below);
                }
                _ => return Err(Stuck::NoMove),
            }
        }
    }

    /// Makes `call` and takes a byte of `class`. Unless the table has a `depth`, the compiler makes a
    /// fork of any call that does not go on with a shift.
    #[inline(always)]
    fn enter(&mut self, config: &S, mut call: CallId, class: Class) -> State {
        let table = config.table();
        loop {
            self.frames.append(&[Self::frame(config, call)]);
            if let Some(opening) = table.opening(call) {
                return opening;
            }
            let entry = table.call(call).entry;
            let cell = table.cell(entry, class);
            match table.only_call(cell) {
                Some(inner) if table.depth.is_some() => call = inner,
                _ => return table.only_shift(entry, cell).unwrap_or(entry),
            }
        }
    }

    #[inline(always)]
    fn has_room(&self, config: &S, open: usize) -> bool {
        config.table().depth.is_some() || open < self.chart.room_for_frames(config)
    }

    /// A chart needs to know the call. Without one, a frame is just the state after it.
    #[inline(always)]
    fn frame(config: &S, call: CallId) -> S::Code {
        let table = config.table();
        Code::narrow(match table.has_forks() {
            true => call.0,
            false => table.call(call).resume.0,
        })
    }

    #[inline(always)]
    pub(super) fn resume_state(config: &S, frame: S::Code) -> State {
        let table = config.table();
        match table.has_forks() {
            true => table.call(CallId(frame.widen())).resume,
            false => State(frame.widen()),
        }
    }
}
