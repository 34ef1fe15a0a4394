//! Builds the firmware images and measures them under QEMU.

use crate::cases::{self, Case, Series};
use crate::process::{in_repository, output};
use crate::table::{Table, rounded};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy)]
pub enum Board {
    M0,
    M3,
}

/// What a case costs. Instructions and flash are those added to an image that does nothing.
pub struct Cost {
    pub case: Case,
    pub instructions: u32,
    pub flash: u32,
    pub stack: u32,
    /// The instructions of the costliest `push`, or 0 if the image does not time them.
    pub costliest_push: u32,
    /// The slots of the tree, or 0 if the image builds none.
    pub slots: u32,
}

/// Every emulated figure.
pub struct Results {
    pub m0: Vec<Cost>,
    pub m3: Vec<Cost>,
    pub scaled: Vec<Cost>,
}

impl Board {
    pub fn name(self) -> &'static str {
        match self {
            Self::M0 => "m0",
            Self::M3 => "m3",
        }
    }

    fn image(self, name: &str) -> PathBuf {
        let target = match self {
            Self::M0 => "thumbv6m-none-eabi",
            Self::M3 => "thumbv7m-none-eabi",
        };
        in_repository(&format!("target/firmware/{target}/release/{name}"))
    }
}

impl Cost {
    pub fn per_byte(&self) -> f64 {
        f64::from(self.instructions) / self.case.input.len() as f64
    }
}

impl Results {
    pub fn of_every_case() -> Result<Self> {
        Ok(Self {
            m0: measure(Board::M0, &cases::compared())?,
            m3: measure(Board::M3, &cases::compared())?,
            scaled: measure(Board::M3, &cases::scaled())?,
        })
    }

    /// A cost on the Cortex-M3. Panics if `cases` does not list it.
    pub fn on_m3(&self, image: &str, input: &str) -> &Cost {
        let mut costs = self.m3.iter().chain(&self.scaled);
        let cost = costs.find(|cost| cost.case.image == image && cost.case.input_name == input);
        cost.unwrap_or_else(|| panic!("{image} is not measured on {input}"))
    }

    /// An image's cost at each size of a series.
    pub fn curve(&self, image: &str, series: Series) -> Vec<&Cost> {
        let cost = |&size| self.on_m3(image, &series.input_name(size));
        series.sizes().iter().map(cost).collect()
    }
}

pub fn measure(board: Board, cases: &[Case]) -> Result<Vec<Cost>> {
    let nothing = Case {
        image: "baseline",
        input_name: String::new(),
        input: Vec::new(),
    };
    let images: BTreeSet<_> = cases
        .iter()
        .chain([&nothing])
        .map(|case| case.image)
        .collect();
    let mut build = Command::new(in_repository("examples/firmware/cross"));
    build.args([
        board.name(),
        "build",
        "--quiet",
        "--package",
        "bench-firmware",
    ]);
    output(build.args(images.iter().flat_map(|image| ["--bin", image])))?;

    let baseline = run(board, &nothing)?;
    let added_cost = |case: &Case| {
        let cost =
            run(board, case).with_context(|| format!("{} on {}", case.image, case.input_name))?;
        Ok(Cost {
            instructions: cost.instructions - baseline.instructions,
            flash: cost.flash - baseline.flash,
            ..cost
        })
    };
    cases.iter().map(added_cost).collect()
}

/// Speaks the protocol that benches/firmware/src/lib.rs describes.
fn run(board: Board, case: &Case) -> Result<Cost> {
    let folder = in_repository("target/firmware/measure");
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("input"), &case.input)?;
    fs::write(folder.join("output"), [])?;
    let image = board.image(case.image);
    let mut qemu = Command::new(in_repository("examples/firmware/qemu"));
    output(qemu.arg(board.name()).arg(&image).current_dir(&folder))?;

    let bytes = fs::read(folder.join("output"))?;
    let words: Vec<u32> = bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect();
    let [
        accepted,
        ticks,
        stack,
        push_ticks,
        slots,
        loop_instructions,
        loop_ticks,
    ] = words[..]
    else {
        bail!("the image wrote {} bytes", bytes.len());
    };
    ensure!(accepted == 1, "the input was not accepted");
    let per_tick = f64::from(loop_instructions) / f64::from(loop_ticks);
    let instructions = |ticks| (f64::from(ticks) * per_tick).round() as u32;
    Ok(Cost {
        case: case.clone(),
        instructions: instructions(ticks),
        flash: flash(&image)?,
        stack,
        costliest_push: instructions(push_ticks),
        slots,
    })
}

/// Code, constants and the initial values of statics: the first two columns of binutils' `size`.
fn flash(image: &Path) -> Result<u32> {
    let listing = output(Command::new("size").arg(image))?;
    let figures = listing
        .lines()
        .nth(1)
        .context("`size` printed no figures")?;
    figures
        .split_whitespace()
        .take(2)
        .map(|figure| Ok(figure.parse::<u32>()?))
        .sum()
}

/// A line for each case.
pub fn listing(costs: &[Cost]) -> Table {
    let headings = [
        "input",
        "image",
        "instructions per byte",
        "flash",
        "stack",
        "costliest push",
        "slots",
    ];
    let mut table = Table::new(&headings);
    let if_any = |figure: u32| {
        if figure == 0 {
            String::new()
        } else {
            figure.to_string()
        }
    };
    for cost in costs {
        table.row([
            cost.case.input_name.clone(),
            cost.case.image.into(),
            rounded(cost.per_byte()),
            cost.flash.to_string(),
            cost.stack.to_string(),
            if_any(cost.costliest_push),
            if_any(cost.slots),
        ]);
    }
    table
}
