//! Splits URIs into their parts, with the grammar in `uri.abnf`.
//!
//! `cargo run --example uri -- 'coap://[::1]:5683/sensors?unit=C'`

use std::process::ExitCode;

cfg_runtime::cfg_grammar! {
    #[abnf("examples/uri.abnf", keep = ["scheme", "host", "port", "path", "query"])]
    grammar uri;
}

const LONGEST_URI: usize = 256;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    if arguments.is_empty() {
        eprintln!("usage: uri URI...");
        return ExitCode::from(2);
    }
    let mut parser = uri::Parser::<{ uri::slots_for(LONGEST_URI) }>::new();
    let mut status = ExitCode::SUCCESS;
    for argument in &arguments {
        println!("{}", argument.to_string_lossy().escape_debug());
        match parser.parse(argument.as_encoded_bytes()) {
            Ok(tree) => {
                for part in tree.root().children() {
                    let text = part.as_str().unwrap_or_default();
                    println!("  {:<6} {text}", part.rule().name());
                }
            }
            Err(error) => {
                eprintln!("  {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
