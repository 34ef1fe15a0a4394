cfg_runtime::cfg_grammar! {
    grammar never {
        s: u8 -> !stop:"." n:digit => { n + stop.len() as u8 };
        digit: u8 -> ['0'..='9'];
    }
    grammar unknown {
        s -> length:@be(byte) byte{lenght};
        byte -> [0x00..=0xff];
    }
    grammar two_types {
        s: usize -> all:digit all:"!" => { all.len() };
        digit: u8 -> ['0'..='9'];
    }
    grammar untyped {
        s -> "a" => { 1 };
    }
}

// A faulty grammar still has its items, so their uses give no further error.
fn main() {
    let _: u8 = never::parse("1").unwrap();
    let _ = (two_types::parse_prefix("1!"), two_types::PARSE_RAM_BYTES);
}
