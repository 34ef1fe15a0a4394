//! Turns what a cellular modem sends into an enum: replies, unsolicited codes and socket data, on an
//! endless wire with echo and noise.
//!
//! `cargo run --example modem < examples/samples/modem.txt`

#[path = "job/mod.rs"]
pub mod job;

use core::fmt::{self, Write};
use heapless::Vec;

enum Reply<'a> {
    /// An empty line, or the echo of a command.
    Nothing,
    Ok,
    Error(Option<u16>),
    Signal {
        rssi: u8,
        ber: u8,
    },
    Registration {
        status: u8,
        cell: Option<u32>,
    },
    /// The code of each network, which `AT+COPS=1,2,…` takes.
    Operators(Vec<u32, 5>),
    Ring,
    Message {
        index: u16,
    },
    Data(&'a [u8]),
}

cfg_runtime::cfg_grammar! {
    // After a line that is none of these, wait for the next: `SEND OK` is no `OK`.
    #[resync("\n")]
    #[capacity(5)]
    #[deterministic]
    grammar at {
        reply: Reply<'input> -> line "\r\n"
            | ("AT"i [^ b'\r' | b'\n']* "\r")? "\r\n"                    => { Reply::Nothing }
            | "+IPD," n:@decimal(digit{1,4}) ":" data:[0x00..=0xff]{n}   => { Reply::Data(data) };
        line: Reply<'input> -> "OK"                                      => { Reply::Ok }
            | "ERROR"                                                    => { Reply::Error(None) }
            | "+CME ERROR: " code:number                                 => { Reply::Error(Some(code)) }
            | "+CSQ: " rssi:small "," ber:small                          => { Reply::Signal { rssi, ber } }
            | "+CREG: " (digit ",")? status:small ("," quoted ",\"" cell:@hex(hex+) '"' ("," digit)?)?
                                                                         => { Reply::Registration { status, cell } }
            | "+COPS: " all:operator ("," all:operator)* (",," range "," range)?
                                                                         => { Reply::Operators(all.take(5).collect()) }
            | "RING"                                                     => { Reply::Ring }
            | "+CMTI: " quoted "," index:number                          => { Reply::Message { index } };
        operator: u32 -> "(" digit "," quoted "," quoted ",\"" @decimal(digit+) '"' ("," digit+)? ")";
        range -> "(" digit ([',' | '-'] digit)* ")";
        quoted -> '"' [^ '"' | '\r' | '\n']* '"';
        number: u16 -> digit+;
        small: u8 -> digit+;
        digit -> ['0'..='9'];
        hex -> ['0'..='9' | 'A'..='F'];
    }
}

/// The receiving half of a modem driver.
pub struct Modem(at::Frames<256>);

impl job::Job for Modem {
    const NEW: Self = Self(at::Frames::new());
    const RAM_BUDGET: usize = 1024;

    fn feed(&mut self, mut chunk: &[u8], out: &mut dyn Write) -> fmt::Result {
        while let Some(frame) = self.0.next(&mut chunk) {
            show(&frame.and_then(at::parse), out)?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> fmt::Result {
        while let Some(frame) = self.0.finish() {
            show(&frame.and_then(at::parse), out)?;
        }
        Ok(())
    }
}

#[inline(never)]
fn show(reply: &Result<Reply, cfg_runtime::Error>, out: &mut dyn Write) -> fmt::Result {
    match reply {
        Ok(Reply::Nothing) => Ok(()),
        Ok(Reply::Ok) => writeln!(out, "ok"),
        Ok(Reply::Error(None)) => writeln!(out, "error"),
        Ok(Reply::Error(Some(code))) => writeln!(out, "error {code}"),
        Ok(Reply::Signal { rssi, ber }) => writeln!(out, "signal {rssi}, error rate {ber}"),
        Ok(Reply::Registration { status, cell: None }) => writeln!(out, "registration {status}"),
        Ok(Reply::Registration {
            status,
            cell: Some(cell),
        }) => writeln!(out, "registration {status} in cell {cell}"),
        Ok(Reply::Operators(all)) => all
            .iter()
            .try_for_each(|code| writeln!(out, "operator {code}")),
        Ok(Reply::Ring) => writeln!(out, "ring"),
        Ok(Reply::Message { index }) => writeln!(out, "message {index}"),
        Ok(Reply::Data(data)) => writeln!(out, "data {}", data.escape_ascii()),
        Err(error) => writeln!(out, "dropped: {:?}", error.kind()),
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> std::io::Result<()> {
    job::main::<Modem>()
}

#[cfg(test)]
mod tests {
    use super::{Modem, job::transcript};

    #[test]
    fn reads_a_session() {
        let expected = "signal 17, error rate 99\nok\nregistration 1 in cell 27447553\nok\n\
                        operator 101\noperator 102\nok\nring\nmessage 3\n\
                        dropped: UnexpectedByte\ndata \\r\\nOK\\r\\n\nerror 30\nerror\n";
        assert_eq!(
            transcript::<Modem>(include_bytes!("samples/modem.txt")),
            expected
        );
    }

    #[test]
    fn noise_costs_only_its_own_line() {
        let wire = b"\xff\x00+CS\r\nOK\r\n+CSQ: 1\r\n+CSQ: 300,0\r\nRING\r\n+CSQ: 5,";
        let expected = "dropped: UnexpectedByte\nok\ndropped: UnexpectedByte\ndropped: Invalid\nring\ndropped: UnexpectedEnd\n";
        assert_eq!(transcript::<Modem>(wire), expected);
    }

    #[test]
    fn data_too_long_to_keep_is_never_taken_for_replies() {
        let wire = format!("+IPD,400:{}RING\r\n", "OK\r\n".repeat(100));
        assert_eq!(transcript::<Modem>(wire), "dropped: Capacity\nring\n");
    }
}
