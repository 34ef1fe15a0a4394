#![deny(deprecated)]

use cfg_runtime::cfg_grammar;

cfg_grammar! {
    grammar misread {
        pair: (u8, bool) -> a:octet b:switch => { (a, b) };
        octet: u8        -> hex{2};
        switch: bool     -> "ON"i | "OFF"i;
        hex              -> ['0'..='9' | 'A'..='F'];
    }

    grammar sound {
        all: u8      -> octet switch truth meant => { 0 };
        octet: u8    -> @hex(hex{2});
        switch: bool -> "ON" => { true } | "OFF" => { false };
        truth: bool  -> "true" | "false";
        #[allow(deprecated)]
        meant: u8    -> hex;
        hex          -> ['0'..='9' | 'A'..='F'];
    }
}

fn main() {}
