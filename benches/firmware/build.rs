//! Writes the JSON grammar with no rule `pub`, for the `json_hidden` image.

use std::{env, fs, path::Path};

const GRAMMAR: &str = "../../examples/grammars/json.rs";

fn main() {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let shown = fs::read_to_string(GRAMMAR).unwrap();
    let hidden = shown
        .replace("pub ", "")
        .replace("grammar json", "pub grammar json");
    assert_ne!(shown, hidden);
    let out = env::var("OUT_DIR").unwrap();
    fs::write(Path::new(&out).join("json_hidden.rs"), hidden).unwrap();
}
