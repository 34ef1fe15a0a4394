//! Generates the LALR parser of the script language.

fn main() {
    println!("cargo::rerun-if-changed=src/script/rules.lalrpop");
    lalrpop::process_src().unwrap();
}
