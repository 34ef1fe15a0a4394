//! `cfg-tool size`: the least memory that some samples need.

mod sample;

use super::input::Inputs;
use super::load::{Loaded, Source};
use super::rejection::Narrator;
use super::shown::Shown;
use super::{Failure, Status, input, progress, tree};
use cfg_compiler::plan::memory::{MOST_RAM, Memory, least_ram};
use cfg_compiler::syntax::limits;
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::{Budget, Checker, Limit, TreeBuilder};
use sample::Sample;
use std::io::{self, Write};
use std::ops::RangeInclusive;

#[derive(clap::Args)]
pub struct Size {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    inputs: Inputs,
    /// Without these, the slots are for the tree that the macro's `Parser` gives.
    #[command(flatten)]
    shown: Option<Shown>,
}

/// The least amount of something that is enough for all samples, and a sample that needs it all.
struct Need<'a> {
    amount: usize,
    sample: Option<&'a Sample<'a>>,
}

impl Size {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let loaded = match &self.shown {
            Some(shown) => shown.load(&self.source)?,
            None => self.source.load()?,
        };
        let files = self.inputs.files.iter().map(|path| input::read_whole(path));
        let files = files.collect::<Result<Vec<_>, _>>()?;
        let samples: Vec<Sample> = files
            .iter()
            .flat_map(|(name, text)| sample::split(name, text, &self.inputs))
            .collect();
        if samples.is_empty() {
            return Err("there are no lines to take as samples".to_owned().into());
        }
        let checker = progress::during("compiling", || {
            Checker::new(&loaded.grammar, Budget::NORMAL)
        })?;

        // A sample that fits in no amount of memory is reported below, and left out of the sizes.
        let answers: Vec<_> = progress::during("checking", || {
            (samples
                .iter()
                .map(|it| checker.check(it.bytes, Limit::Ram(MOST_RAM))))
            .collect()
        });
        let narrator = Narrator::new(&loaded);
        let (mut accepted, mut answered) = (Vec::new(), Vec::new());
        for (sample, answer) in samples.iter().zip(answers) {
            answered.extend(has_verdict(answer).then_some(sample));
            match answer {
                Ok(()) => accepted.push(sample),
                Err(error) => sample.show(error, &narrator, status)?,
            }
        }
        let rejected = answered.len() - accepted.len();
        write!(
            out,
            "samples: {} accepted, {rejected} rejected",
            accepted.len()
        )?;
        match samples.len() - answered.len() {
            0 => writeln!(out)?,
            others => writeln!(out, ", {others} not answered")?,
        }
        if answered.is_empty() {
            return Ok(());
        }
        let capacity = write_capacity(out, &checker, &answered)?;
        write_ram(out, &checker, &answered)?;
        Ok(write_slots(out, &loaded, capacity, &accepted)?)
    }
}

fn has_verdict(answer: Result<(), Error>) -> bool {
    answer.map_err(|error| error.kind()) != Err(ErrorKind::Capacity)
}

/// Writes the least capacity, and gives it or else the greatest.
fn write_capacity(
    out: &mut impl Write,
    checker: &Checker,
    samples: &[&Sample],
) -> io::Result<usize> {
    let allowed = |capacity| Memory::checked(checker.table(), Limit::Capacity(capacity)).is_ok();
    let most = (1..=limits::CAPACITY).rfind(|&it| allowed(it)).unwrap_or(1);
    let fits =
        |sample: &Sample, capacity: usize| has_verdict(checker.check(sample.bytes, capacity));
    let Some(need) = progress::during("sizing", || least(1..=most, samples, fits)) else {
        writeln!(
            out,
            "capacity: more than the {most} that this grammar can have"
        )?;
        return Ok(most);
    };
    let (capacity, bytes) = (need.amount, checker.memory(need.amount).ram_attribute());
    writeln!(
        out,
        "capacity: {capacity}{}; with scratch that is {bytes} bytes",
        need.reason()
    )?;
    Ok(capacity)
}

fn write_ram(out: &mut impl Write, checker: &Checker, samples: &[&Sample]) -> io::Result<()> {
    let fits = |sample: &Sample, bytes| has_verdict(checker.check(sample.bytes, Limit::Ram(bytes)));
    let sizes = least_ram(checker.table())..=MOST_RAM;
    let need = progress::during("sizing", || least(sizes, samples, fits));
    let need = need.expect("each sample got its verdict in the most RAM");
    writeln!(out, "ram: {} bytes{}", need.amount, need.reason())
}

fn write_slots(
    out: &mut impl Write,
    loaded: &Loaded,
    capacity: usize,
    sentences: &[&Sample],
) -> io::Result<()> {
    if sentences.is_empty() {
        return Ok(());
    }
    let builder = match progress::during("compiling", || {
        TreeBuilder::new(&loaded.grammar, Budget::NORMAL)
    }) {
        Ok(builder) => builder,
        Err(refusal) => return writeln!(out, "slots: there is no parser; {}", refusal.message),
    };
    let mut need = Need {
        amount: 0,
        sample: None,
    };
    for &sample in sentences {
        match progress::during("parsing", || {
            tree::parse(&builder, sample.bytes, capacity.into())
        }) {
            Ok(tree) if tree.slots_used > need.amount => {
                (need.amount, need.sample) = (tree.slots_used, Some(sample));
            }
            Ok(_) => {}
            Err(_) => return writeln!(out, "slots: too many to count, for {}", sample.name()),
        }
    }
    writeln!(out, "slots: {}{}", need.amount, need.reason())
}

/// The least amount in `range` that `fits` every sample, by doubling and then bisection.
fn least<'a>(
    range: RangeInclusive<usize>,
    samples: &[&'a Sample],
    fits: impl Fn(&Sample, usize) -> bool,
) -> Option<Need<'a>> {
    let (amount, most) = range.into_inner();
    let mut need = Need {
        amount,
        sample: None,
    };
    // Goes round until one amount fits all, since a sample is not assumed to fit every larger one.
    let mut fitting = 0;
    for &sample in samples.iter().cycle() {
        if !fits(sample, need.amount) {
            let (mut low, mut high) = (need.amount, need.amount);
            loop {
                high = Some(high)
                    .filter(|&it| it < most)?
                    .saturating_mul(2)
                    .min(most);
                if fits(sample, high) {
                    break;
                }
                low = high;
            }
            while low + 1 < high {
                let middle = low.midpoint(high);
                *(if fits(sample, middle) {
                    &mut high
                } else {
                    &mut low
                }) = middle;
            }
            (need.amount, need.sample, fitting) = (high, Some(sample), 0);
        }
        fitting += 1;
        if fitting == samples.len() {
            break;
        }
    }
    Some(need)
}

impl Need<'_> {
    fn reason(&self) -> String {
        (self.sample).map_or(", the least there is".to_owned(), |it| {
            format!(", for {}", it.name())
        })
    }
}
