//! Builds firmware and runs it under QEMU, for the tests beside this.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// An emulated board.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    name: &'static str,
    target: &'static str,
}

/// A Cortex-M0.
pub const M0: Board = Board {
    name: "m0",
    target: "thumbv6m-none-eabi",
};
/// A Cortex-M3.
pub const M3: Board = Board {
    name: "m3",
    target: "thumbv7m-none-eabi",
};
/// A 32-bit RISC-V core.
pub const RV32: Board = Board {
    name: "rv32",
    target: "riscv32imac-unknown-none-elf",
};

/// Linked firmware.
#[derive(Debug)]
pub struct Image {
    board: Board,
    /// The ELF file.
    pub path: PathBuf,
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

impl Board {
    /// Builds one of the firmware workspace's binaries, or returns the compiler's messages.
    pub fn try_build(self, binary: &str, cargo_options: &[&str]) -> Result<Image, String> {
        let package = if binary == "console" {
            "cfg-firmware"
        } else {
            "test-firmware"
        };
        let build = Command::new(in_repository("examples/firmware/cross"))
            .args([self.name, "build", "--package", package, "--bin", binary])
            .args(cargo_options)
            .output()
            .expect("starting the build");
        if !build.status.success() {
            return Err(String::from_utf8_lossy(&build.stderr).into());
        }
        let path = in_repository(&format!("target/firmware/{}/release/{binary}", self.target));
        Ok(Image { board: self, path })
    }

    /// Builds a binary that must build.
    pub fn build(self, binary: &str) -> Image {
        self.try_build(binary, &[])
            .unwrap_or_else(|messages| panic!("{self:?}: {messages}"))
    }
}

impl Image {
    /// Types `keys` at the serial port and returns all output. The firmware must exit with success.
    pub fn type_in(&self, keys: &[u8]) -> Vec<u8> {
        self.run(keys, &in_repository("target/firmware"), 30)
    }

    /// Gives the firmware a file named `input`, and returns the `output` that it writes.
    pub fn exchange_files(&self, input: &[u8]) -> Vec<u8> {
        let folder = self.path.with_extension("files");
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("input"), input).unwrap();
        fs::write(folder.join("output"), []).unwrap();
        self.run(&[], &folder, 300);
        fs::read(folder.join("output")).unwrap()
    }

    /// The time limit is many times what a run takes. It only keeps hung firmware from hanging the tests.
    fn run(&self, keys: &[u8], folder: &Path, give_up_seconds: u32) -> Vec<u8> {
        let mut qemu = Command::new("timeout")
            .arg(give_up_seconds.to_string())
            .arg(in_repository("examples/firmware/qemu"))
            .arg(self.board.name)
            .arg(&self.path)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("starting QEMU");
        qemu.stdin.take().unwrap().write_all(keys).unwrap();
        let run = qemu.wait_with_output().unwrap();
        let shown = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success(), "{self:?}: {}\n{shown}", run.status);
        run.stdout
    }
}
