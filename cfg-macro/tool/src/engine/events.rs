//! `Events`.

use super::trees::{Tables, TreeBuilder};
use cfg_compiler::grammar::RuleId;
use cfg_compiler::plan::memory::Limit;
use cfg_runtime::__private::{Buffers, Owner, Stream};
use cfg_runtime::{Error, Event};

/// The parameters of an `Events`, and the bounds of its grammar.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct Room {
    pub text: usize,
    pub slots: usize,
    pub held: usize,
    pub capacity: usize,
    pub limit: Limit,
}

/// As a grammar module's `Events`.
pub struct Events<'a> {
    tables: Tables<'a>,
    shown: &'a [RuleId],
    stream: Stream<Tables<'a>>,
    text: Vec<u8>,
    held: Vec<u8>,
    slots: Vec<u32>,
    stack: Vec<u16>,
}

impl TreeBuilder {
    /// A stream that has seen no input.
    pub fn events(&self, room: Room) -> Events<'_> {
        Events {
            tables: self.source(room.limit),
            shown: &self.shown,
            stream: Stream::NEW,
            text: vec![0; room.text],
            held: vec![0; room.held],
            slots: vec![0; room.slots],
            stack: vec![0; self.plan().stream_stack(room.capacity)],
        }
    }
}

impl Events<'_> {
    /// The next event of the chunk `rest`, or with none of the end of the input.
    pub fn pull<'a, 'chunk: 'a>(
        &'a mut self,
        rest: Option<&mut &'chunk [u8]>,
    ) -> Result<Option<Event<'a, RuleId>>, Error> {
        match rest {
            Some(rest) => Stream::next(self, rest),
            None => Stream::finish(self),
        }
    }
}

impl<'a> Owner<Tables<'a>> for Events<'a> {
    type Rule = RuleId;

    fn rule(&self, place: u16) -> RuleId {
        self.shown[usize::from(place)]
    }

    fn parts(&mut self) -> (&mut Stream<Tables<'a>>, Tables<'a>, Buffers<'_>) {
        let buffers = Buffers {
            text: &mut self.text,
            held: &mut self.held,
            slots: &mut self.slots,
            stack: &mut self.stack,
        };
        (&mut self.stream, self.tables, buffers)
    }
}
