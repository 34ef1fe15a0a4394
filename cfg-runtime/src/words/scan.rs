//! Finds the words that can hold the byte after a prefix, by trying each at each place.

use super::flags::Flags;
use super::vocabulary::{Word, WordId, WordKind, Wording};
use crate::cyk::Kernel;

/// A word that can hold the byte after the prefix.
#[derive(Clone, Copy)]
pub struct Found {
    pub id: WordId,
    pub kind: WordKind,
    pub start: usize,
}

/// A search through one prefix, which every method must be given.
pub struct Scan<'a, W: Wording<'a>> {
    pub wording: W,
    /// Has taken the prefix up to `start`.
    kernel: Kernel<W::Config>,
    start: usize,
    /// The next word to try at `start`.
    word: WordId,
    /// Whether the kernel took all that it was fed.
    is_viable: bool,
    /// The bytes that the words found can go on with.
    in_words: Flags<W::ByteFlags>,
}

impl<'a, W: Wording<'a>> Scan<'a, W> {
    pub fn new(wording: W) -> Self {
        Self {
            wording,
            kernel: Kernel::default(),
            start: 0,
            word: WordId(0),
            is_viable: true,
            in_words: Flags(Default::default()),
        }
    }

    /// Passes over `bytes` without a look at the words that start in them.
    pub fn pass(&mut self, bytes: &[u8]) {
        self.is_viable = self.is_viable && feed(&self.wording, &mut self.kernel, bytes);
        self.start += bytes.len();
    }

    /// The next word, by its start and then in the vocabulary's order.
    pub fn next(&mut self, prefix: &[u8]) -> Option<Found> {
        let vocabulary = self.wording.vocabulary();
        loop {
            let typed = prefix.get(self.start..).filter(|_| self.is_viable)?;
            let first = typed.first().and_then(|&byte| vocabulary.to_feed(byte));
            while let Some(word) = vocabulary.words.get(self.word.0) {
                let (id, kind, start) = (self.word, word.kind, self.start);
                self.word.0 += 1;
                let [least, greatest] = word.first_bytes;
                let may_start = first.is_none_or(|byte| least <= byte && byte <= greatest);
                if may_start && self.goes_on(id, word, typed) {
                    return Some(Found { id, kind, start });
                }
            }
            self.pass(typed.get(..1)?);
            self.word = WordId(0);
        }
    }

    /// Once `next` has given all: passes over skipped text, if that may come, and starts again.
    pub fn pass_skipped_text(&mut self) -> bool {
        let vocabulary = self.wording.vocabulary();
        let (Some(escape), Some(last)) = (vocabulary.escape(), vocabulary.words.last()) else {
            return false;
        };
        if last.kind != WordKind::Skipped {
            return false;
        }
        let config = self.wording.config();
        let probe = vocabulary.probe(WordId(vocabulary.words.len() - 1));
        self.kernel.take(config, probe);
        self.kernel.take(config, &[escape]);
        self.word = WordId(0);
        self.is_viable = self.is_viable && !self.kernel.has_failed();
        self.is_viable
    }

    /// Once `next` has given all: whether some sentence starts with the prefix, and memory sufficed.
    pub fn is_viable(&self) -> bool {
        self.is_viable
    }

    /// Once `next` has given all: whether the prefix is a sentence.
    pub fn is_complete(&self) -> bool {
        self.is_viable && self.kernel.is_complete(self.wording.config())
    }

    /// Once `next` has given all: tells the bytes that may come next and belong to no word.
    pub fn bare_bytes(&self) -> Option<impl Fn(u8) -> bool + use<'a, W>> {
        let vocabulary = self.wording.vocabulary();
        if !(vocabulary.has_bare_bytes && self.is_viable) {
            return None;
        }
        let (expected, in_words) = (self.kernel.expected(self.wording.config()), self.in_words);
        Some(move |byte| {
            let fed = vocabulary.to_feed(byte);
            fed.is_some_and(|it| expected.contains(it) && !in_words.contains(it))
        })
    }

    /// Whether `word` can start here with `typed`, and go on after that. Out of line, since it holds a
    /// copy of the kernel.
    #[inline(never)]
    fn goes_on(&mut self, id: WordId, word: &Word, typed: &[u8]) -> bool {
        let (vocabulary, config) = (self.wording.vocabulary(), self.wording.config());
        let mut next = 0;
        if word.kind == WordKind::Literal {
            match vocabulary.text(id).split_at_checked(typed.len()) {
                Some((begun, &[byte, ..])) if same(begun, typed, word.ignore_case) => next = byte,
                _ => return false,
            }
        }
        let mut trial = self.kernel.clone();
        trial.take(config, vocabulary.probe(id));
        if trial.has_failed() || word.is_spelled && !feed(&self.wording, &mut trial, typed) {
            return false;
        }
        if !word.is_spelled {
            self.in_words.insert(next);
            if word.ignore_case {
                self.in_words.insert(next.to_ascii_lowercase());
                self.in_words.insert(next.to_ascii_uppercase());
            }
            return true;
        }
        let expected = trial.expected(config);
        let mut goes_on = false;
        for byte in 0..=u8::MAX {
            if expected.contains(byte) && Some(byte) != vocabulary.escape() {
                self.in_words.insert(byte);
                goes_on = true;
            }
        }
        goes_on
    }
}

fn same(text: &[u8], typed: &[u8], ignore_case: bool) -> bool {
    let fold = |byte: &u8| {
        if ignore_case {
            byte.to_ascii_lowercase()
        } else {
            *byte
        }
    };
    text.iter().map(fold).eq(typed.iter().map(fold))
}

/// Feeds `input`, in which the escape byte is no probe, and tells whether all was taken.
#[inline(never)]
fn feed<'a, W: Wording<'a>>(wording: &W, kernel: &mut Kernel<W::Config>, input: &[u8]) -> bool {
    let vocabulary = wording.vocabulary();
    input.iter().all(|&byte| {
        vocabulary
            .to_feed(byte)
            .is_some_and(|byte| kernel.take(wording.config(), &[byte]) == 1)
            && !kernel.has_failed()
    })
}
