//! Gives two images their own linker options.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-link-arg-bin=defmt_log=-Tdefmt.x");
    // When this image does not link, the message shows a chain of calls to each kind of panic.
    println!("cargo::rustc-link-arg-bin=no_panic=--why-live=*panicking*");
}
