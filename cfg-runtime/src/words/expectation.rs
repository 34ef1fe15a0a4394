//! What can come after a prefix, with each word once.

use super::flags::Flags;
use super::list::{Item, List};
use super::scan::Scan;
use super::vocabulary::{WordId, WordKind, Wording};
use core::fmt::{self, Formatter};

/// Words that start further back are not looked for, which bounds the time by the input's length.
const LOOK_BACK: usize = 1024;

pub struct Expectation<'a, W: Wording<'a>> {
    wording: W,
    /// Where the earliest word that is under way starts.
    pub begun: Option<usize>,
    /// Whether a word or the end can come next, with no blank before it.
    pub is_boundary: bool,
    is_complete: bool,
    words: Flags<W::WordFlags>,
    /// Those of `words` that can start here.
    fresh: Flags<W::WordFlags>,
    /// The bytes that belong to no word.
    bare: Flags<W::ByteFlags>,
}

impl<'a, W: Wording<'a> + Copy> Expectation<'a, W> {
    /// Expects nothing.
    pub fn new(wording: W) -> Self {
        Self {
            wording,
            begun: None,
            is_boundary: false,
            is_complete: false,
            words: Flags(wording.word_flags()),
            fresh: Flags(wording.word_flags()),
            bare: Flags(Default::default()),
        }
    }

    /// Finds what can come after `prefix`, and tells whether anything can. Nothing is found if memory
    /// runs out.
    #[inline(never)]
    pub fn find(&mut self, prefix: &[u8]) -> bool {
        let mut scan = Scan::new(self.wording);
        scan.pass(
            prefix
                .get(..prefix.len().saturating_sub(LOOK_BACK))
                .unwrap_or_default(),
        );
        self.words.clear();
        self.fresh.clear();
        self.bare.clear();
        self.begun = None;
        let is_boundary = self.collect(&mut scan, prefix);
        if !scan.is_viable() {
            return false;
        }
        self.is_complete = scan.is_complete();
        self.is_boundary = is_boundary || self.is_complete;
        // After a keyword perhaps only a blank can come. What matters is the word after that.
        if scan.pass_skipped_text() {
            self.collect(&mut scan, prefix);
        }
        self.is_complete || !self.words.is_empty() || !self.bare.is_empty()
    }

    /// Takes all that `scan` gives, and tells whether any of it starts after `prefix`.
    fn collect(&mut self, scan: &mut Scan<'a, W>, prefix: &[u8]) -> bool {
        let mut has_fresh = false;
        while let Some(found) = scan.next(prefix) {
            self.words.insert(found.id.0);
            match found.kind {
                WordKind::Skipped => {}
                _ if found.start == prefix.len() => {
                    self.fresh.insert(found.id.0);
                    has_fresh = true;
                }
                _ => _ = self.begun.get_or_insert(found.start),
            }
        }
        if let Some(is_bare) = scan.bare_bytes() {
            for byte in (0..=u8::MAX).filter(|&byte| is_bare(byte)) {
                self.bare.insert(byte);
                has_fresh = true;
            }
        }
        has_fresh
    }

    /// Writes the list. Unless the message `quotes_begun` text, a rule that is under way is
    /// `more of number`.
    #[inline(never)]
    pub fn write(&self, f: &mut Formatter<'_>, quotes_begun: bool) -> fmt::Result {
        let vocabulary = self.wording.vocabulary();
        let mut list = List::new(f);
        // Skipped text is named only if nothing else would do, as inside a comment.
        let mut last_resort = Item::END;
        for (id, word) in vocabulary.words.iter().enumerate() {
            let text = vocabulary.text(WordId(id));
            let is_whole = quotes_begun || self.fresh.contains(id);
            match word.kind {
                _ if !self.words.contains(id) => {}
                WordKind::Literal => list.add(Item::Literal(text))?,
                WordKind::Skipped => last_resort = Item::MoreOf(text),
                WordKind::Rule if !is_whole => list.add(Item::MoreOf(text))?,
                WordKind::Rule | WordKind::Class => list.add(Item::Name(text))?,
            }
        }
        if vocabulary.has_bare_bytes {
            list.add_bytes(&|byte| self.bare.contains(byte))?;
        }
        if self.is_complete {
            list.add(Item::END)?;
        }
        list.finish(last_resort)
    }
}
