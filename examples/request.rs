//! Reads HTTP/1.1 requests off a connection: each head as it arrives, and then the body that lies
//! behind it in the same buffer, whether that has a length or comes in chunks.
//!
//! `cargo run --example request < examples/samples/request.http`

#[path = "job/mod.rs"]
pub mod job;

use cfg_runtime::{Error, Event};
use core::fmt::{self, Write};

cfg_runtime::cfg_grammar! {
    #[deterministic]
    grammar head {
        head        -> method " " target " HTTP/1." ['0' | '1'] "\r\n" (header "\r\n")* "\r\n";
        header      -> "Content-Length:"i blank* length blank*
                     | "Transfer-Encoding:"i blank* chunked blank*
                     | (token - ("Content-Length"i | "Transfer-Encoding"i)) ":" [b'\t' | 0x20..=0x7e | 0x80..=0xff]*;
        pub method  -> token;
        pub target  -> ['!'..='~']+;
        pub length  -> ['0'..='9']{1,9};
        pub chunked -> "chunked"i;
        token       -> ['a'..='z' | 'A'..='Z' | '0'..='9' | '!' | '#'..='\'' | '*' | '+' | '-' | '.' | '^'..='`' | '|' | '~']+;
        blank       -> [' ' | '\t'];
    }

    #[deterministic]
    grammar chunks {
        body     -> chunk* "0"+ extension "\r\n" (text+ "\r\n")* "\r\n";
        chunk    -> n:@hex(hex+ - "0"+) extension "\r\n" data{n} "\r\n";
        pub data -> [0x00..=0xff];
        extension -> (";" text*)?;
        text     -> [^ b'\r' | b'\n'];
        hex      -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
    }
}

/// Where a connection is.
pub enum Connection {
    /// In a head, and what it has said of the body so far.
    Head(head::Events<32>, Option<Body>),
    /// This many bytes before the end of a body.
    Sized(usize),
    /// In a body that comes in chunks.
    Chunked(chunks::Events<0>),
    /// After a bad request nothing can be trusted.
    Closed,
}

/// How a body ends.
#[derive(Clone, Copy)]
pub enum Body {
    /// After this many bytes.
    Sized(usize),
    /// With an empty chunk.
    Chunked,
}

/// Why a connection stops.
enum Fault {
    Syntax(Error),
    TwoBodies,
    Output(fmt::Error),
}

impl Connection {
    /// Takes one event, or all of `rest`.
    fn step(&mut self, rest: &mut &[u8], out: &mut dyn Write) -> Result<bool, Fault> {
        let mut print =
            |text: &[u8], end| write!(out, "{}{end}", text.escape_ascii()).map_err(Fault::Output);
        match self {
            Self::Head(events, body) => match events.next(rest).map_err(Fault::Syntax)? {
                None => return Ok(false),
                Some(Event::Leaf(head::Rule::Length | head::Rule::Chunked, _))
                    if body.is_some() =>
                {
                    return Err(Fault::TwoBodies);
                }
                Some(Event::Leaf(head::Rule::Length, digits)) => {
                    *body = Some(Body::Sized(
                        digits
                            .iter()
                            .fold(0, |sum, digit| sum * 10 + usize::from(digit - b'0')),
                    ))
                }
                Some(Event::Leaf(head::Rule::Chunked, _)) => *body = Some(Body::Chunked),
                Some(Event::Leaf(_, text)) => print(text, " ")?,
                Some(Event::Text(piece)) => print(piece, "")?,
                // `rest` now starts at the body.
                Some(Event::Exit(head::Rule::Head)) => {
                    *self = match body.unwrap_or(Body::Sized(0)) {
                        Body::Sized(len) => Self::Sized(len),
                        Body::Chunked => Self::Chunked(chunks::Events::new()),
                    };
                    print(b"", "[")?;
                }
                Some(Event::Exit(_)) => print(b"", " ")?,
                Some(_) => {}
            },
            Self::Sized(0) => {
                *self = <Self as job::Job>::NEW;
                print(b"", "]\n")?;
            }
            Self::Sized(left) if !rest.is_empty() => {
                let piece;
                (piece, *rest) = rest.split_at(rest.len().min(*left));
                *left -= piece.len();
                print(piece, "")?;
            }
            Self::Chunked(events) => match events.next(rest).map_err(Fault::Syntax)? {
                None => return Ok(false),
                Some(Event::Text(piece)) => print(piece, "")?,
                Some(Event::Exit(chunks::Rule::Body)) => *self = Self::Sized(0),
                Some(_) => {}
            },
            Self::Sized(_) | Self::Closed => return Ok(false),
        }
        Ok(true)
    }
}

impl job::Job for Connection {
    const NEW: Self = Self::Head(head::Events::new(), None);
    const RAM_BUDGET: usize = 1024;

    fn feed(&mut self, mut chunk: &[u8], out: &mut dyn Write) -> fmt::Result {
        let fault = loop {
            match self.step(&mut chunk, out) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(fault) => break fault,
            }
        };
        *self = Self::Closed;
        match fault {
            Fault::Syntax(error) => writeln!(out, "\nbad request: {:?}", error.kind()),
            Fault::TwoBodies => out.write_str("\nbad request: two lengths\n"),
            Fault::Output(error) => Err(error),
        }
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        let is_cut = match self {
            Self::Head(events, _) => events.finish().is_err_and(|error| error.offset() > 0),
            Self::Sized(_) | Self::Chunked(_) => true,
            Self::Closed => false,
        };
        out.write_str(if is_cut { "\ncut short\n" } else { "" })
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    job::main::<Connection>()
}

#[cfg(test)]
mod tests {
    use super::{Connection, job::transcript};

    #[test]
    fn reads_requests_back_to_back() {
        let expected = "POST /api/v1/config?x=1 [{\\\"on\\\":true}]\nPUT /log [line one\\r\\n0\\r\\n\\r\\nline two]\nGET / []\n";
        assert_eq!(
            transcript::<Connection>(include_bytes!("samples/request.http")),
            expected
        );
    }

    #[test]
    fn a_long_target_and_a_long_header_need_no_room() {
        let (target, cookie) = ("/a".repeat(500), "x".repeat(5000));
        let request = format!("GET {target} HTTP/1.1\r\nCookie: {cookie}\r\n\r\n");
        assert_eq!(
            transcript::<Connection>(request),
            format!("GET {target} []\n")
        );
    }

    #[test]
    fn a_body_whose_end_is_in_doubt_is_refused() {
        for (headers, outcome) in [
            (
                "Content-Length: 1\r\ntransfer-encoding: chunked\r\n\r\n",
                "\nbad request: two lengths\n",
            ),
            (
                "Content-Length: -1\r\n\r\n",
                "\nbad request: UnexpectedByte\n",
            ),
            (
                "Transfer-Encoding: chunked\r\n\r\n2\r\nabc\r\n",
                "[ab\nbad request: UnexpectedByte\n",
            ),
            ("Content-Length: 5\r\n\r\nab", "[ab\ncut short\n"),
            ("Host: a", "\ncut short\n"),
        ] {
            let request = format!("PUT / HTTP/1.1\r\n{headers}");
            assert_eq!(
                transcript::<Connection>(request),
                format!("PUT / {outcome}")
            );
        }
    }
}
