//! Writes the `json_bytes` grammar with no rule `pub`, for the `json_bytes_hidden` image.

use std::{env, fs, path::Path};

const GRAMMAR: &str = "../grammars/json_bytes.rs";

fn main() {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let shown = fs::read_to_string(GRAMMAR).unwrap();
    let hidden = shown
        .replace("pub ", "")
        .replace("grammar json_bytes", "pub grammar json_bytes_hidden");
    let out = env::var("OUT_DIR").unwrap();
    fs::write(Path::new(&out).join("json_bytes_hidden.rs"), hidden).unwrap();
}
