//! A line on the terminal that says how far a long run has come.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

const FIRST_AFTER: Duration = Duration::from_secs(1);
const THEN_EVERY: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\r\x1b[K";

/// Does `work`, which cannot tell how far it is, and counts the seconds meanwhile.
pub fn during<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    let started = Instant::now();
    thread::scope(|scope| {
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut progress = Progress::new(true);
            while finished.recv_timeout(THEN_EVERY) == Err(RecvTimeoutError::Timeout) {
                progress.update(|| format!("{activity}, {} s", started.elapsed().as_secs()));
            }
        });
        work()
    })
}

/// Shows nothing in a short run, or if standard error is not a terminal.
pub struct Progress {
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    /// Not `wanted` when the terminal is busy with the input or the output itself.
    pub fn new(wanted: bool) -> Self {
        let enabled = wanted && io::stderr().is_terminal();
        Self {
            due: enabled.then(|| Instant::now() + FIRST_AFTER),
            is_shown: false,
        }
    }

    pub fn update(&mut self, text: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            self.due = Some(Instant::now() + THEN_EVERY);
            self.is_shown = write!(io::stderr(), "{ERASE_LINE}{}", text()).is_ok();
        }
    }

    /// Makes way for other output.
    pub fn erase(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            // Progress that cannot be shown is no reason to stop.
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.erase();
    }
}
