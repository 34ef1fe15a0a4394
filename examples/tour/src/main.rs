//! Reads a modem's replies, and says what is wrong with those that are none.
//!
//! `cargo run` reads some samples, and `cargo run -- '+CSQ: 9,0'` reads yours.

cfg_runtime::cfg_grammar! {
    grammar modem {
        reply      -> ok | signal;
        pub ok     -> "OK";
        pub signal -> "+CSQ: " number ("," number)?;
        pub number -> ['0'..='9']{1,3};
    }
}

const SAMPLES: [&str; 3] = ["OK", "+CSQ: 17,99", "+CSQ: 17;99"];

fn main() {
    let mut lines: Vec<String> = std::env::args().skip(1).collect();
    if lines.is_empty() {
        lines.extend(SAMPLES.map(String::from));
    }
    let mut parser = modem::Parser::<64>::new();
    for line in &lines {
        match parser.parse(line) {
            Ok(tree) => println!("{tree}"),
            Err(error) => println!("{line}: {error}"),
        }
    }
}
