//! Keeps the text of leaves across chunks.

use super::Owner;
use super::window::{Piece, Window};
use crate::bits::Word;
use crate::events::Event;
use crate::tree::source::TreeSource;

/// The leaf that is being delivered.
#[derive(Clone, Copy)]
pub struct Leaf {
    pub phase: Phase,
    pub rule: u16,
    /// Its first byte that is neither stored nor delivered.
    from: Word,
    /// How many of its bytes are stored.
    stored: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// There is none.
    Closed,
    /// None of it is stored yet.
    Fresh,
    /// It may still come whole.
    Short,
    /// It has been entered, and comes in pieces.
    Long,
}

/// An event that borrows nothing yet.
#[derive(Clone, Copy)]
pub struct Due {
    kind: Kind,
    /// A place among the shown rules.
    rule: u16,
    text: Piece,
}

/// The variants of [`Event`].
#[derive(Clone, Copy)]
#[repr(u16)]
pub enum Kind {
    Leaf,
    Enter,
    Text,
    Exit,
}

impl Leaf {
    pub const CLOSED: Self = Self {
        phase: Phase::Closed,
        rule: 0,
        from: 0,
        stored: 0,
    };

    #[inline(always)]
    pub fn open(rule: u16, from: Word) -> Self {
        Self {
            phase: Phase::Fresh,
            rule,
            from,
            stored: 0,
        }
    }

    /// All of it, if it is in `chunk` and has at most `most` bytes. Then it is closed.
    #[inline(always)]
    pub fn take_from<'a>(
        &mut self,
        chunk: &'a [u8],
        window: &Window,
        end: Word,
        most: usize,
    ) -> Option<&'a [u8]> {
        let text = chunk.get(window.place(self.from)..window.place(end))?;
        (self.phase == Phase::Fresh && text.len() <= most).then(|| {
            self.phase = Phase::Closed;
            text
        })
    }

    /// Takes its text up to `end`, where it ends if it `closes`, and gives the next event of that.
    #[inline(always)]
    pub fn take(
        &mut self,
        window: &Window,
        (text, held): (&mut [u8], &[u8]),
        chunk: &[u8],
        end: Word,
        closes: bool,
    ) -> Option<Due> {
        loop {
            let len = window.age(self.from).saturating_sub(window.age(end));
            let piece = window.piece(self.from, len);
            let stored = Piece::stored(self.stored);
            let (phase, kind, text) = match self.phase {
                Phase::Closed => return None,
                Phase::Long if self.stored > 0 => {
                    self.stored = 0;
                    (Phase::Long, Kind::Text, stored)
                }
                Phase::Long if len > 0 => {
                    self.from = self.from.wrapping_add(piece.len as Word);
                    (Phase::Long, Kind::Text, piece)
                }
                Phase::Fresh | Phase::Short if len > text.len() - self.stored => {
                    (Phase::Long, Kind::Enter, stored)
                }
                Phase::Fresh | Phase::Short if len > 0 => {
                    self.phase = Phase::Short;
                    let free = text.iter_mut().skip(self.stored);
                    // Not `memcpy`, which takes more flash and stack than a few bytes are worth.
                    free.zip(piece.of(&[], held, chunk))
                        .for_each(|(place, &byte)| *place = core::hint::black_box(byte));
                    self.stored += piece.len;
                    self.from = self.from.wrapping_add(piece.len as Word);
                    continue;
                }
                _ if !closes => return None,
                Phase::Fresh | Phase::Short => (Phase::Closed, Kind::Leaf, stored),
                Phase::Long => (Phase::Closed, Kind::Exit, stored),
            };
            self.phase = phase;
            let rule = self.rule;
            return Some(Due { kind, rule, text });
        }
    }
}

impl Due {
    /// An `Enter` or an `Exit`.
    #[inline(always)]
    pub fn without_text(kind: Kind, rule: u16) -> Self {
        let text = Piece::stored(0);
        Self { kind, rule, text }
    }

    /// The event, given the `chunk` as it was before.
    #[inline(always)]
    pub fn event<'a, S: TreeSource + 'a, O: Owner<S>>(
        self,
        owner: &'a mut O,
        chunk: &'a [u8],
    ) -> Event<'a, O::Rule> {
        let rule = owner.rule(self.rule);
        let buffers = owner.parts().2;
        let text = self.text.of(buffers.text, buffers.held, chunk);
        match self.kind {
            Kind::Leaf => Event::Leaf(rule, text),
            Kind::Enter => Event::Enter(rule),
            Kind::Text => Event::Text(text),
            Kind::Exit => Event::Exit(rule),
        }
    }
}
