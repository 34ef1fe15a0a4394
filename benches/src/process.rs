//! Finds the repository, and runs other programs.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

/// A path given from the top of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    benches.parent().unwrap_or(benches).join(path)
}

/// A Cargo command, to be run in `directory`.
pub fn cargo(directory: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).args(arguments);
    command
}

/// Runs a command that must succeed, and returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    command.stdin(Stdio::null()).stderr(Stdio::inherit());
    let output = command
        .output()
        .with_context(|| format!("starting {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// Maps `items` on every core, in order. `work` is also told the number of its thread.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(usize, &T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let share = items.len().div_ceil(thread::available_parallelism()?.get());
    let work = &work;
    thread::scope(|scope| {
        let spawn = |(worker, items): (usize, _)| {
            let items: &[T] = items;
            scope.spawn(move || {
                items
                    .iter()
                    .map(|item| work(worker, item))
                    .collect::<Vec<_>>()
            })
        };
        let workers: Vec<_> = items.chunks(share.max(1)).enumerate().map(spawn).collect();
        let results = workers.into_iter().map(|worker| worker.join());
        results
            .flat_map(|results| results.expect("a worker panicked"))
            .collect()
    })
}
