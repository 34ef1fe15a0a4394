//! Adds `defmt`'s linker script to the one image that logs with it.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-link-arg-bin=defmt_log=-Tdefmt.x");
}
