//! Hands the linker the memory map of the board that goes with the target.

use std::{env, fs, path::Path};

fn main() {
    println!("cargo::rerun-if-changed=memory");
    println!("cargo::rustc-check-cfg=cfg(board, values(\"microbit\", \"mps2\", \"virt\"))");
    let board = match env::var("TARGET").unwrap().as_str() {
        "thumbv6m-none-eabi" => "microbit",
        "thumbv7m-none-eabi" => "mps2",
        "riscv32imac-unknown-none-elf" => "virt",
        other => panic!("no board for {other}: build with the `cross` script"),
    };
    let out = env::var("OUT_DIR").unwrap();
    fs::copy(
        format!("memory/{board}.x"),
        Path::new(&out).join("memory.x"),
    )
    .unwrap();
    println!("cargo::rustc-link-search={out}");
    println!("cargo::rustc-cfg=board=\"{board}\"");
}
