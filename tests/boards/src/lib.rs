//! Builds firmware and runs it under QEMU, for the tests beside this.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;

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
/// An ATmega2560, where `usize` has 16 bits.
pub const AVR: Board = Board {
    name: "avr",
    target: "avr-none",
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
    /// `variables` are added to the build's environment.
    pub fn try_build(
        self,
        binary: &str,
        cargo_options: &[&str],
        variables: &[(&str, &str)],
    ) -> Result<Image, String> {
        let is_test = in_repository(&format!("tests/boards/firmware/src/bin/{binary}.rs")).exists();
        let package = match self.name {
            "avr" => "avr-firmware",
            _ if is_test => "test-firmware",
            _ => "cfg-firmware",
        };
        let build = Command::new(in_repository("examples/firmware/cross"))
            .args([self.name, "build", "--package", package, "--bin", binary])
            .args(cargo_options)
            .envs(variables.iter().copied())
            .output()
            .expect("starting the build");
        if !build.status.success() {
            return Err(String::from_utf8_lossy(&build.stderr).into());
        }
        let mut path = in_repository(&format!("target/firmware/{}/release/{binary}", self.target));
        if self.name == "avr" {
            path.set_extension("elf");
        }
        Ok(Image { board: self, path })
    }

    /// Builds a binary that must build.
    pub fn build(self, binary: &str) -> Image {
        self.build_with(binary, &[])
    }

    /// The same, with more `variables` in the build's environment.
    pub fn build_with(self, binary: &str, variables: &[(&str, &str)]) -> Image {
        self.try_build(binary, &[], variables)
            .unwrap_or_else(|messages| panic!("{self:?}: {messages}"))
    }
}

impl Image {
    /// Types `keys` at the serial port and returns all output. The firmware must exit with success.
    pub fn type_in(&self, keys: &[u8]) -> Vec<u8> {
        self.run(keys, &in_repository("target/firmware"), 120)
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

    /// For a board that cannot exit. Once it has said that it is ready, this sends each request and
    /// reads a line in reply. The replies stop short if it panics or hangs.
    pub fn converse(&self, requests: impl IntoIterator<Item = Vec<u8>>) -> Vec<String> {
        let mut qemu = self.start(&in_repository("target/firmware"), 120);
        let mut keys = qemu.stdin.take().unwrap();
        let mut lines = BufReader::new(qemu.stdout.take().unwrap()).split(b'\n');
        let mut read = || Some(String::from_utf8_lossy(&lines.next()?.ok()?).into_owned());
        let mut replies = Vec::new();
        if read().is_some_and(|line| line == "ready") {
            for request in requests {
                replies.extend(keys.write_all(&request).ok().and_then(|()| read()));
                if replies.last().is_none_or(|line| line.ends_with("panicked")) {
                    break;
                }
            }
        }
        // `timeout` hands this signal on to QEMU, which it could not do with that of `Child::kill`.
        Command::new("kill")
            .arg(qemu.id().to_string())
            .status()
            .unwrap();
        qemu.wait().unwrap();
        replies
    }

    /// The kind that `nm` gives a symbol, in lower case: `b` for `.bss`, `d` for `.data`.
    pub fn kind_of(&self, symbol: &str) -> Option<char> {
        let listing = Command::new("nm")
            .arg("--portability")
            .arg(&self.path)
            .output();
        let listing = String::from_utf8(listing.expect("starting nm").stdout).unwrap();
        let rest = listing
            .lines()
            .find_map(|line| line.strip_prefix(symbol)?.strip_prefix(' '))?;
        rest.to_lowercase().chars().next()
    }

    fn run(&self, keys: &[u8], folder: &Path, give_up_seconds: u32) -> Vec<u8> {
        let mut qemu = self.start(folder, give_up_seconds);
        let mut port = qemu.stdin.take().unwrap();
        let run = thread::scope(|scope| {
            // Firmware that stops reading is judged by its exit status.
            scope.spawn(move || port.write_all(keys));
            qemu.wait_with_output().unwrap()
        });
        let shown = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success(), "{self:?}: {}\n{shown}", run.status);
        run.stdout
    }

    /// The time limit is many times what a run takes. It only keeps hung firmware from hanging the tests.
    fn start(&self, folder: &Path, give_up_seconds: u32) -> Child {
        Command::new("timeout")
            .arg(give_up_seconds.to_string())
            .arg(in_repository("examples/firmware/qemu"))
            .arg(self.board.name)
            .arg(&self.path)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("starting QEMU")
    }
}
