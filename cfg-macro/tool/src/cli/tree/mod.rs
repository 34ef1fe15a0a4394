//! `cfg-tool tree`: the tree that firmware gets, or all of an ambiguous input's.

mod format;
mod slow;

use super::shown::ShownInput;
use super::{Failure, Status, progress, rejection, report};
use cfg_compiler::plan::memory::Limit;
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::{self, Budget, Checker, TreeBuilder};
use cfg_tool::forest::{self, TooMuchWork};
use format::{Format, View};
use slow::{costly_rules, noting_if_slow};
use std::io::Write;

/// The most slots that a parse gets.
const MOST_SLOTS: usize = 1 << 27;

#[derive(clap::Args)]
pub struct Tree {
    #[command(flatten)]
    arguments: ShownInput,
    /// How to write a tree
    #[arg(long, value_enum, default_value_t = Format::Outline)]
    format: Format,
    /// List every tree, starting with the one that a Parser picks
    #[arg(long)]
    all: bool,
    /// The most trees to list
    #[arg(long, value_name = "N", default_value_t = 10, requires = "all")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1000))]
    limit: u16,
}

impl Tree {
    pub fn run(&self, out: &mut impl Write, status: &mut Status) -> Result<(), Failure> {
        let (loaded, name, input) = self.arguments.load()?;
        let grammar = &loaded.grammar;
        let builder = TreeBuilder::new(grammar, Budget::NORMAL)?;
        let parse = || progress::during("parsing", || parse(&builder, &input, loaded.limit));
        let picked = match noting_if_slow(costly_rules(grammar, &builder.plan().doubts), parse) {
            Ok(tree) => tree,
            Err(error) => {
                let advice = "this is no rejection; try a larger --capacity, or --keep fewer rules";
                let advice = (error.kind() == ErrorKind::Capacity).then_some(advice);
                return Ok(rejection::show(
                    &loaded,
                    (&name, &input),
                    error,
                    advice,
                    status,
                )?);
            }
        };

        let limit = usize::from(self.limit);
        let mut trees = vec![picked.nodes];
        if self.all && picked.is_ambiguous {
            // One more than is listed tells whether the list is complete.
            let fields = Checker::new(grammar, Budget::NORMAL)?.fields(&input, loaded.limit);
            let list = || forest::trees_with_fields(grammar, &input, &fields, limit + 1);
            let listed = progress::during("listing", list);
            let mut others = listed.map_err(|TooMuchWork| {
                "listing these trees takes too long; shorten the input or lower --limit".to_owned()
            })?;
            others.retain(|nodes| *nodes != trees[0]);
            trees.extend(others);
        }
        for (index, nodes) in trees.iter().take(limit).enumerate() {
            if index > 0 && self.format == Format::Outline {
                writeln!(out)?;
            }
            let view = View {
                grammar,
                input: &input,
                nodes,
            };
            view.write(self.format, out)?;
        }
        out.flush()?;
        if trees.len() > limit {
            report::note(&format!("there are more trees than the --limit of {limit}"))?;
        } else if picked.is_ambiguous && !self.all {
            report::note("the input is ambiguous; --all lists its trees")?;
        }
        Ok(())
    }
}

/// Parses in ever more slots, since the bound that always suffices can be far above the need.
pub(super) fn parse(
    builder: &TreeBuilder,
    input: &[u8],
    limit: Limit,
) -> Result<engine::Tree, Error> {
    let most = builder.slots_for(input.len()).min(MOST_SLOTS);
    let mut slots = most.min(1 << 16);
    loop {
        match builder.parse(input, slots, limit) {
            Err(error) if error.kind() == ErrorKind::Capacity && slots < most => {
                slots = most.min(slots * 8);
            }
            outcome => return outcome,
        }
    }
}
