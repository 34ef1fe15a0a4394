//! Reads a modem's replies into an enum, and says what is wrong with those that are none.
//!
//! `cargo run` reads some samples, and `cargo run -- '+CSQ: 9,0'` reads yours.

#[derive(Debug)]
#[allow(dead_code, reason = "the fields are only printed")]
enum Reply<'a> {
    Ok,
    Signal { rssi: u8, ber: Option<u8> },
    Name(&'a str),
}

cfg_runtime::cfg_grammar! {
    grammar modem {
        reply: Reply<'input> -> "OK"                 => { Reply::Ok }
            | "+CSQ: " rssi:number ("," ber:number)? => { Reply::Signal { rssi, ber } }
            | "+NAME: \"" name:name "\""             => { Reply::Name(name) };
        number: u8        -> ['0'..='9']{1,3};
        name: &'input str -> [^ '"']*;
    }
}

const SAMPLES: [&str; 4] = ["OK", "+CSQ: 17,99", "+NAME: \"North Net\"", "+CSQ: 17;99"];

fn main() {
    let mut lines: Vec<String> = std::env::args().skip(1).collect();
    if lines.is_empty() {
        lines.extend(SAMPLES.map(String::from));
    }
    for line in &lines {
        match modem::parse(line) {
            Ok(reply) => println!("{line:20} {reply:?}"),
            Err(error) => println!("\n{}", modem::report(line, &error)),
        }
    }
}
