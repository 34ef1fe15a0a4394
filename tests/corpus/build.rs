//! Writes a `cfg_grammar!` for each `NAME.START.cases` file of the corpus.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=CFG_CORPUS");
    let beside_checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let corpus = env::var_os("CFG_CORPUS").map_or(beside_checkout, PathBuf::from);
    let Ok(folder) = corpus.join("abnf").canonicalize() else {
        let corpus = corpus.display();
        return println!("cargo::error=no `abnf` folder in {corpus}; set CFG_CORPUS");
    };
    println!("cargo::rerun-if-changed={}", folder.display());
    println!("cargo::rustc-env=ABNF_FOLDER={}", folder.display());

    let entries = fs::read_dir(&folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name()).collect();
    names.sort();
    let mut subjects = String::new();
    for name in names.iter().filter_map(|name| name.to_str()) {
        if let [file, start, "cases"] = name.split('.').collect::<Vec<_>>()[..] {
            let path = folder.join(format!("{file}.abnf"));
            writeln!(subjects, "subject!({file:?}, {start:?}, [{path:?}]),").unwrap();
        }
    }
    // The grammars whose charts are too large for a microcontroller at the default capacity.
    let large: [(&[&str], _); 3] = [
        (&["cddl"], "cddl"),
        (&["email"], "message"),
        (&["sip", "tel"], "SIP-message"),
    ];
    for (files, start) in large {
        let path = |file| folder.join(format!("{file}.abnf"));
        let (file, paths) = (files[0], Vec::from_iter(files.iter().map(path)));
        writeln!(
            subjects,
            "subject!({file:?}, {start:?}, {paths:?}, ram = 4096),"
        )
        .unwrap();
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("subjects.rs"), format!("&[{subjects}]")).unwrap();
}
