//! The line being typed, validated as each byte arrives.

use cfg_runtime::Error;
use cfg_suite::console::Recognizer;
use core::cell::RefCell;
use critical_section::Mutex;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 48;

/// `Recognizer::new` is `const`, so the chart needs no set-up and an interrupt handler could feed it.
static RECOGNIZER: Mutex<RefCell<Recognizer>> = Mutex::new(RefCell::new(Recognizer::new()));

fn with_recognizer<T>(work: impl FnOnce(&mut Recognizer) -> T) -> T {
    critical_section::with(|section| work(&mut RECOGNIZER.borrow_ref_mut(section)))
}

/// The text behind [`RECOGNIZER`], kept for the tree and for erasing.
pub struct Line {
    bytes: heapless::Vec<u8, MAX_LINE>,
    overflowed: bool,
}

impl Line {
    pub const fn new() -> Self {
        Self {
            bytes: heapless::Vec::new(),
            overflowed: false,
        }
    }

    /// Adds a byte, if there is room. A line that has lost a byte stays spoilt until cleared.
    pub fn insert(&mut self, byte: u8) -> bool {
        let fits = self.bytes.push(byte).is_ok();
        if fits {
            // An error repeats until `reset`, so `finish` will report it.
            _ = with_recognizer(|recognizer| recognizer.push(byte));
        }
        self.overflowed |= !fits;
        fits
    }

    /// Takes back the last byte, if there is one. A recognizer cannot step back, so it starts over.
    pub fn erase(&mut self) -> bool {
        let erased = self.bytes.pop().is_some();
        with_recognizer(|recognizer| {
            recognizer.reset();
            _ = recognizer.feed(&self.bytes);
        });
        erased
    }

    pub fn clear(&mut self) {
        *self = Self::new();
        with_recognizer(Recognizer::reset);
    }

    /// Is the line a whole command?
    pub fn finish(&self) -> Result<(), Error> {
        with_recognizer(|recognizer| recognizer.finish())
    }

    /// A copy of the recognizer, on which to try bytes out.
    pub fn recognizer(&self) -> Recognizer {
        with_recognizer(|recognizer| recognizer.clone())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The letters that the line ends with.
    pub fn last_word(&self) -> &[u8] {
        self.bytes
            .rsplit(|byte| !byte.is_ascii_alphabetic())
            .next()
            .unwrap_or_default()
    }

    pub fn overflowed(&self) -> bool {
        self.overflowed
    }
}
