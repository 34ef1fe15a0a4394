use embedded_peers::values::{Cell, Reply};

cfg_runtime::cfg_grammar! {
    /// One line from a modem, as an enum.
    pub grammar typed_modem {
        line: Reply<'input> -> reply "\r\n";
        reply: Reply<'input> -> "OK"             => { Reply::Ok }
            | "ERROR"                            => { Reply::Error }
            | "+CME ERROR: " code:code           => { Reply::Fault(code) }
            | "+CSQ: " rssi:small "," ber:small  => { Reply::Signal { rssi, ber } }
            | "+CREG: " mode:small "," status:small cell:cell?
                => { Reply::Registration { mode, status, cell } }
            | "+COPS: " mode:small ",0," name:quoted ("," technology:small)?
                => { Reply::Operator { mode, name, technology } };
        cell: Cell<'input>   -> "," area:quoted "," id:quoted => { Cell { area, id } };
        quoted: &'input [u8] -> '"' text:[0x00..=0x21 | 0x23..=0xff]* '"' => { text };
        code: u16            -> ['0'..='9']{1,5};
        small: u8            -> ['0'..='9']{1,3};
    }
}
