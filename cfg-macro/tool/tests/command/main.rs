//! The built `cfg-tool`, run as a user runs it.

mod check;
mod counts;
mod events;
mod explain;
mod frames;
mod generate;
mod grammars;
mod operators;
mod size;
mod table;
mod tree;
mod words;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a run printed, and how it ended.
#[derive(Debug)]
struct Run {
    status: i32,
    bytes: Vec<u8>,
    out: String,
    errors: String,
}

/// The tool with these space-separated `arguments`, in the folder of the test grammars.
fn tool(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cfg-tool"));
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/grammars"));
    command.args(arguments.split(' '));
    command
}

fn run(arguments: &str) -> Run {
    feed(arguments, "")
}

fn feed(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    finish(tool(arguments).stdout(Stdio::piped()), input.as_ref())
}

/// Runs with an output that nobody reads.
fn feed_with_closed_output(arguments: &str, input: &str) -> Run {
    let (_, writer) = std::io::pipe().unwrap();
    finish(tool(arguments).stdout(writer), input.as_bytes())
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let command = command.stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The tool may have its answer before the input ends.
        scope.spawn(move || drop(stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        bytes: output.stdout,
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    /// The output of a run that went well and had nothing to remark.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!((self.status, &*self.errors), (0, ""));
        self.out
    }

    #[track_caller]
    fn assert_reports(&self, status: i32, fragments: &[&str]) {
        assert_eq!(self.status, status, "{self:?}");
        for fragment in fragments {
            assert!(
                self.errors.contains(fragment),
                "{fragment}: {}",
                self.errors
            );
        }
    }
}
