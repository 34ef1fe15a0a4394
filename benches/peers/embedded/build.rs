//! Compiles the C peers with GCC, for Cargo's target and at Cargo's optimisation level.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Where Debian puts what is not on a cross compiler's path.
const JSMN: &str = "/usr/include/jsmn.h";
const LLHTTP_SOURCES: &str = "/usr/share/llhttp";
const LLHTTP_HEADERS: &str = "/usr/share/include/llhttp";

const ADVICE: &str = "the C peers need Debian's ragel, libjsmn-dev and node-llhttp, \
    and on the boards gcc-arm-none-eabi and libnewlib-dev";

fn main() {
    println!("cargo::rerun-if-changed=c");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let (prefix, processor): (_, &[&str]) = match env::var("TARGET").unwrap().as_str() {
        "thumbv6m-none-eabi" => ("arm-none-eabi-", &["-mthumb", "-mcpu=cortex-m0"]),
        "thumbv7m-none-eabi" => ("arm-none-eabi-", &["-mthumb", "-mcpu=cortex-m3"]),
        _ => ("", &["-fPIC"]),
    };
    let gcc = || {
        let mut gcc = Command::new(format!("{prefix}gcc"));
        gcc.args(processor);
        gcc
    };

    let mut sources = vec![PathBuf::from("c/tokens.c"), PathBuf::from("c/head.c")];
    sources
        .extend(["api.c", "http.c", "llhttp.c"].map(|file| Path::new(LLHTTP_SOURCES).join(file)));
    for machine in ["json", "nmea"] {
        let source = out.join(format!("{machine}.c"));
        run(Command::new("ragel")
            .args(["-G2", &format!("c/{machine}.rl"), "-o"])
            .arg(&source));
        sources.push(source);
    }

    let mut archive = Command::new(format!("{prefix}ar"));
    archive.arg("crs").arg(out.join("libpeers.a"));
    for source in sources {
        let object = out.join(source.file_name().unwrap()).with_extension("o");
        run(gcc()
            .arg(format!("-O{}", env::var("OPT_LEVEL").unwrap()))
            .args(["-ffunction-sections", "-fdata-sections", "-DNDEBUG"])
            .arg(format!("-DJSMN_PATH={JSMN:?}"))
            .args(["-I", LLHTTP_HEADERS, "-c", "-o"])
            .args([&object, &source]));
        archive.arg(object);
    }
    run(&mut archive);
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-lib=static=peers");

    if !prefix.is_empty() {
        // On the Cortex-M0 a `switch` calls a helper there.
        let libgcc = PathBuf::from(run(gcc().arg("-print-libgcc-file-name")).trim());
        let folder = libgcc.parent().unwrap();
        println!("cargo::rustc-link-search={}", folder.display());
        println!("cargo::rustc-link-lib=static:-bundle=gcc");
    }
}

fn run(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("{command:?}: {error}\n{ADVICE}"));
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {messages}\n{ADVICE}");
    String::from_utf8(output.stdout).unwrap()
}
