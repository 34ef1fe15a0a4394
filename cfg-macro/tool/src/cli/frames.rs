//! `cfg-tool frames`: cuts a stream into sentences.

use super::load::Source;
use super::{Failure, Status, counted, escape, input, report};
use cfg_compiler::plan::wire;
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::frames::Frame;
use clap::builder::RangedU64ValueParser;
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Frames {
    #[command(flatten)]
    source: Source,
    /// The stream; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    file: PathBuf,
    /// The longest frame, as `N` in `Frames::<N>`
    #[arg(long, value_name = "N", default_value_t = 4096)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=1 << 28))]
    max_len: usize,
    /// After a fault, go on after this text, in which \n, \r, \t, \\ and \xHH are escapes
    /// [default: the grammar's `#[resync]`]
    #[arg(long, value_name = "TEXT", value_parser = unescape)]
    resync: Option<Box<[u8]>>,
    /// Write the frames' own bytes and nothing else
    #[arg(long)]
    raw: bool,
}

impl Frames {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let mut loaded = self.source.load()?;
        if let Some(grammar) = wire::grammar(&loaded.written.grammar)? {
            loaded.grammar = grammar;
        }
        let checker = loaded.checker()?;
        let resync = (self.resync.as_deref()).or(loaded.attributes.resync.as_deref());
        let mut frames = checker.frames(self.max_len, wire::resync(resync)?, loaded.limit);

        let mut reader = input::Chunks::open(&self.file)?;
        let mut log = Log {
            options: self,
            memory_option: loaded.memory_option(),
            out,
            status,
            faults: Vec::new(),
            frame_end: 0,
            frames: 0,
            dropped: 0,
        };
        let mut total = 0;
        loop {
            let mut rest = reader.next()?;
            let length = rest.len();
            if length == 0 {
                break;
            }
            while let Some(found) = frames.next(&mut rest) {
                log.add(found)?;
            }
            // A live port may have nothing more for a long time.
            log.out.flush()?;
            total += length as u64;
        }
        while let Some(found) = frames.finish() {
            log.add(found)?;
        }
        log.end_stretch(total)?;
        log.out.flush()?;
        let (frames, dropped) = (counted(log.frames, "frame"), counted(log.dropped, "byte"));
        Ok(report::note(&format!("{frames}; {dropped} dropped"))?)
    }
}

/// Writes frames to the output, and what lies between them to standard error.
struct Log<'a, W> {
    options: &'a Frames,
    memory_option: &'static str,
    out: &'a mut W,
    status: &'a mut Status,
    /// Why the bytes after the last frame were dropped.
    faults: Vec<String>,
    frame_end: u64,
    frames: u64,
    dropped: u64,
}

impl<W: Write> Log<'_, W> {
    fn add(&mut self, found: Result<Frame<'_>, Error>) -> io::Result<()> {
        let frame = match found {
            Ok(frame) => frame,
            Err(error) => {
                self.fault(error);
                return Ok(());
            }
        };
        self.end_stretch(frame.offset)?;
        self.frame_end = frame.offset + frame.bytes.len() as u64;
        self.frames += 1;
        if self.options.raw {
            return self.out.write_all(frame.bytes);
        }
        let text = escape::quoted(frame.bytes);
        writeln!(self.out, "{}..{} {text}", frame.offset, self.frame_end)
    }

    fn fault(&mut self, error: Error) {
        let most = self.options.max_len;
        let (outcome, cause) = match error.kind() {
            ErrorKind::Capacity if error.offset() == most => (
                Status::NoAnswer,
                format!(
                    "a frame is over {}; try a larger --max-len",
                    counted(most as u64, "byte")
                ),
            ),
            ErrorKind::Capacity => (
                Status::NoAnswer,
                format!("{error}; try a larger {}", self.memory_option),
            ),
            _ => (Status::Rejected, error.to_string()),
        };
        *self.status = outcome.max(*self.status);
        if !self.faults.contains(&cause) {
            self.faults.push(cause);
        }
    }

    /// Reports the bytes between the last frame and `end`, if there are any.
    fn end_stretch(&mut self, end: u64) -> io::Result<()> {
        if self.faults.is_empty() {
            return Ok(());
        }
        self.dropped += end - self.frame_end;
        let causes = std::mem::take(&mut self.faults).join("; ");
        self.out.flush()?;
        report::error(&format!("dropped {}..{end}: {causes}", self.frame_end))
    }
}

/// A shell makes it hard to end an argument with a line end.
fn unescape(text: &str) -> Result<Box<[u8]>, String> {
    let hex = |digit: u8| char::from(digit).to_digit(16);
    let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
    loop {
        let (byte, after) = match rest {
            [] if bytes.is_empty() => return Err("the text is empty".to_owned()),
            [] => return Ok(bytes.into()),
            [b'\\', b'n', after @ ..] => (b'\n', after),
            [b'\\', b'r', after @ ..] => (b'\r', after),
            [b'\\', b't', after @ ..] => (b'\t', after),
            [b'\\', b'\\', after @ ..] => (b'\\', after),
            [b'\\', b'x', high, low, after @ ..] => match hex(*high).zip(hex(*low)) {
                Some((high, low)) => ((high * 16 + low) as u8, after),
                None => return Err(r"\x takes two hexadecimal digits".to_owned()),
            },
            [b'\\', ..] => return Err(r"the escapes are \n, \r, \t, \\ and \xHH".to_owned()),
            [byte, after @ ..] => (*byte, after),
        };
        bytes.push(byte);
        rest = after;
    }
}
