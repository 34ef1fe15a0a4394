//! `cfg-tool generate`: random sentences or near misses.

mod separator;

use super::Failure;
use super::load::Source;
use super::progress::Progress;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::plan::memory::Limit;
use cfg_runtime::ErrorKind;
use cfg_tool::engine::{Budget, Checker};
use cfg_tool::sentences::{self, Generator};
use fastrand::Rng;
use separator::Separator;
use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io::{self, IsTerminal, Write};

const LONGEST: u32 = 1 << 24;

const NO_COUNT: &str = "no sentence was found: its counts are negative or huge, or its fields hold \
                        line ends; try a larger --max-length, or --escape";

#[derive(clap::Args)]
pub struct Generate {
    #[command(flatten)]
    source: Source,
    /// How many to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: u64,
    /// The same seed gives the same output [default: random]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Print near misses: sentences with one slip that the grammar rejects
    #[arg(long)]
    invalid: bool,
    /// The most bytes in a sentence, unless the shortest has more
    #[arg(long, value_name = "N", default_value_t = 80)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(LONGEST)))]
    max_length: u32,
    /// Write line ends and other unprintable bytes as \n, \r, \t and \xNN, and \ as \\
    #[arg(long)]
    escape: bool,
    /// End each sentence with a NUL byte instead of a line end
    #[arg(long, short = '0', conflicts_with = "escape")]
    null: bool,
}

impl Generate {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let loaded = self.source.load()?;
        let on_terminal = io::stdout().is_terminal();
        let (separator, generator) = self.choose_separator(&loaded.grammar, on_terminal)?;
        if generator.shortest_length() > LONGEST as usize {
            return Err(format!("even the shortest sentence is over {LONGEST} bytes").into());
        }
        let compile = || Checker::new(&loaded.grammar, Budget::NORMAL);
        // A count that is in doubt is found only by compiling.
        let needs_checker = self.invalid || generator.has_fields();
        let checker = needs_checker.then(compile).transpose()?;
        let checker = checker.filter(|_| self.invalid);
        let mut draw = Draw {
            generator,
            separator,
            max_length: self.max_length as usize,
            judge: checker.map(|checker| (checker, loaded.limit)),
            rng: self.seed.map_or_else(Rng::new, Rng::with_seed),
            seen: HashSet::new(),
        };
        let mut progress = Progress::new(!on_terminal);
        for written in 0..self.count {
            separator.write(out, &draw.preferably_new()?)?;
            progress.update(|| format!("{written} of {}", self.count));
        }
        Ok(())
    }

    /// The first separator that the arguments allow and that some sentence fits.
    fn choose_separator(
        &self,
        grammar: &Grammar,
        on_terminal: bool,
    ) -> Result<(Separator, Generator), String> {
        let terminated = |by, excluded: &[u8]| Separator::Terminated {
            by,
            excluded: excluded.iter().copied().collect(),
        };
        let separators = if self.escape || on_terminal {
            vec![Separator::Escaped]
        } else if self.null {
            vec![terminated(0, b"\0")]
        } else {
            vec![terminated(b'\n', b"\r\n"), Separator::OwnLineEnd]
        };
        let with_generator =
            |separator: Separator| Some((separator, Generator::new(grammar, separator.allowed())?));
        let found = separators.into_iter().find_map(with_generator);
        found.ok_or_else(|| "every sentence holds a NUL byte; use --escape".to_owned())
    }
}

/// Draws candidates until one is fit to print.
struct Draw {
    generator: Generator,
    separator: Separator,
    max_length: usize,
    /// For near misses: what must reject them, and in how much memory.
    judge: Option<(Checker, Limit)>,
    rng: Rng,
    /// Hashes of recent results.
    seen: HashSet<u64>,
}

impl Draw {
    /// Short sentences come up often, and a device learns nothing from a second copy.
    fn preferably_new(&mut self) -> Result<Vec<u8>, String> {
        const REDRAWS: usize = 8;
        const REMEMBERED: usize = 100_000;
        if self.seen.len() == REMEMBERED {
            self.seen.clear();
        }
        for _ in 0..REDRAWS {
            let drawn = self.any()?;
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&drawn);
            if self.seen.insert(hash) {
                return Ok(drawn);
            }
        }
        self.any()
    }

    fn any(&mut self) -> Result<Vec<u8>, String> {
        const TRIES: usize = 10_000;
        let mut any_fitted = false;
        for _ in 0..TRIES {
            let drawn = self.generator.try_sentence(&mut self.rng, self.max_length);
            let mut drawn = drawn.ok_or(NO_COUNT)?;
            if self.judge.is_some() {
                sentences::slip(&mut self.rng, &mut drawn);
            }
            let rejects = |(checker, limit): &(Checker, Limit)| {
                let verdict = checker.check(&drawn, *limit);
                verdict.is_err_and(|error| error.kind() != ErrorKind::Capacity)
            };
            if self.separator.fits(&drawn) {
                any_fitted = true;
                if self.judge.as_ref().is_none_or(rejects) {
                    return Ok(drawn);
                }
            }
        }
        Err(if any_fitted {
            format!("the grammar rejected none of {TRIES} near misses in a row")
        } else {
            "the sentences hold line ends; use --escape or --null".to_owned()
        })
    }
}
