//! Writes the two grammars that are made from other files.

use std::{env, fs, path::Path};

const JSON: &str = "../grammars/json_bytes.rs";

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    let write = |name, source| fs::write(Path::new(&out).join(name), source).unwrap();

    println!("cargo::rerun-if-changed={JSON}");
    let hidden = fs::read_to_string(JSON)
        .unwrap()
        .replace("pub ", "")
        .replace("grammar json_bytes", "pub grammar json_bytes_hidden");
    write("json_bytes_hidden.rs", hidden);

    println!("cargo::rerun-if-env-changed=CFG_CORPUS");
    let corpus = env::var("CFG_CORPUS").unwrap_or("../../../shared/corpus".into());
    let files = ["sip", "tel"].map(|name| format!("{corpus}/abnf/{name}.abnf"));
    let grammar = format!("#[abnf({files:?}, start = \"SIP-message\")] #[ram(4096)] grammar sip;");
    write(
        "sip.rs",
        format!("cfg_runtime::cfg_grammar! {{ {grammar} }}"),
    );
}
