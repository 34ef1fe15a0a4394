//! Each job writes on the Cortex-M0 what it writes on the host, and stays within its RAM.

use board_tests::M0;
use fastrand::Rng;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// As examples/firmware/src/runner.rs has them.
const END: u8 = 0x04;
const ESCAPE: u8 = 0x10;

macro_rules! jobs {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let sample = sample(stringify!($name));
            let mut random = Rng::with_seed(1);
            let damaged = [1, 3, 20].map(|faults| damage(&sample, faults, &mut random));
            let program = env!(concat!("CARGO_BIN_EXE_", stringify!($name)));
            compare(program, [sample].into_iter().chain(damaged));
        }
    )*};
}

jobs!(console modem receiver request script settings);

#[test]
#[ignore = "needs the outside test data"]
fn receiver_on_real_logs() {
    let corpus = std::env::var("CFG_CORPUS").unwrap_or("../../../shared/corpus".into());
    let logs =
        files(corpus + "/nmea").filter(|path| path.extension().is_some_and(|it| it == "log"));
    let stream: Vec<u8> = logs.flat_map(|path| fs::read(path).unwrap()).collect();
    compare(env!("CARGO_BIN_EXE_receiver"), [stream]);
}

fn files(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(&folder);
    let entries = entries.unwrap_or_else(|error| panic!("{}: {error}", folder.as_ref().display()));
    entries.map(|entry| entry.unwrap().path())
}

fn sample(job: &str) -> Vec<u8> {
    let path = files("../../examples/samples").find(|path| path.file_stem().unwrap() == job);
    fs::read(path.expect("every job has a sample")).unwrap()
}

/// Drops, inserts and changes bytes.
fn damage(sample: &[u8], faults: usize, random: &mut Rng) -> Vec<u8> {
    let mut input = sample.to_vec();
    for _ in 0..faults {
        let position = random.usize(..input.len());
        match random.u8(..3) {
            0 => drop(input.remove(position)),
            1 => input.insert(position, random.u8(..)),
            _ => input[position] = random.u8(..),
        }
    }
    input
}

/// The firmware fails by itself if it is over its budget of RAM.
fn compare(program: &str, inputs: impl IntoIterator<Item = Vec<u8>>) {
    let job = Path::new(program).file_stem().unwrap().to_str().unwrap();
    let image = M0.build(job);
    for input in inputs {
        let escaped = input.iter().flat_map(|&byte| match byte {
            END | ESCAPE => vec![ESCAPE, byte],
            _ => vec![byte],
        });
        let on_board = image.type_in(&escaped.chain([END]).collect::<Vec<_>>());
        let on_host = on_host(program, &input).replace('\n', "\r\n");
        // Only on the host does the console prompt before its first input.
        let on_host = on_host.strip_prefix("> ").unwrap_or(&on_host);
        assert!(!on_host.is_empty());
        assert_eq!(String::from_utf8_lossy(&on_board), on_host);
    }
}

fn on_host(program: &str, input: &[u8]) -> String {
    let mut command = Command::new(program);
    let mut job = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = job.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        job.wait_with_output().unwrap()
    });
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}
