//! `cfg-tool`: try, explain and size a grammar without flashing anything.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
