//! What the six jobs share. Each is `no_std` code that takes its input in chunks, so the same file
//! runs here on standard input, and on a board's UART in examples/firmware.

use core::fmt;

/// A program that reads a wire and writes text.
pub trait Job {
    /// Before any input.
    const NEW: Self;
    /// The most RAM that it may take on a Cortex-M0, with its stack and without the chunk.
    #[allow(dead_code, reason = "only the firmware measures it")]
    const RAM_BUDGET: usize;

    /// Takes the next bytes.
    fn feed(&mut self, chunk: &[u8], out: &mut dyn fmt::Write) -> fmt::Result;

    /// The input has ended.
    fn finish(&mut self, out: &mut dyn fmt::Write) -> fmt::Result;
}

/// Runs a job on standard input.
#[cfg(not(target_os = "none"))]
pub fn main<J: Job>() -> std::io::Result<()> {
    use std::io::{Error, Read, Write};
    let (mut job, mut chunk) = (J::NEW, [0; 64]);
    loop {
        let mut out = String::new();
        let len = std::io::stdin().read(&mut chunk)?;
        match len {
            0 => job.finish(&mut out),
            _ => job.feed(&chunk[..len], &mut out),
        }
        .map_err(Error::other)?;
        std::io::stdout().write_all(out.as_bytes())?;
        std::io::stdout().flush()?;
        if len == 0 {
            return Ok(());
        }
    }
}

/// What a job writes for `input`, which must not depend on how that is cut into chunks.
#[cfg(test)]
#[track_caller]
pub fn transcript<J: Job>(input: impl AsRef<[u8]>) -> String {
    let [whole, others @ ..] = [usize::MAX, 1, 7, 64].map(|len| {
        let (mut job, mut out) = (J::NEW, String::new());
        for chunk in input.as_ref().chunks(len) {
            job.feed(chunk, &mut out).unwrap();
        }
        job.finish(&mut out).unwrap();
        out
    });
    for other in others {
        assert_eq!(other, whole, "the output depends on the chunks");
    }
    whole
}
