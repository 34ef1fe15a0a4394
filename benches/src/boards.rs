//! Builds the firmware images and measures them under QEMU.

use crate::images::{Image, Input};
use crate::process::{in_parallel, in_repository, output};
use anyhow::{Context, Result, bail, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A board, and the `opt-level` that its images are built at.
#[derive(Clone, Copy, PartialEq)]
pub struct Build<'a> {
    pub board: &'a str,
    pub level: &'a str,
}

pub const M0: Build = Build::new("m0", "s");
pub const M3: Build = Build::new("m3", "s");
pub const M3_FOR_SPEED: Build = Build::new("m3", "3");
pub const M3_FOR_SIZE: Build = Build::new("m3", "z");

/// What an image costs on an input. Instructions and flash are those added to the baseline.
pub struct Cost<'a> {
    pub build: Build<'a>,
    pub image: &'a Image,
    pub input: &'a Input,
    pub instructions: u32,
    pub flash: u32,
    pub stack: u32,
    /// The instructions of the costliest call, or 0 if the image does not time one for each byte.
    pub costliest_call: u32,
    /// The slots of the tree, or 0 if the image builds none.
    pub slots: u32,
}

/// Every emulated figure.
pub struct Results<'a>(pub Vec<Cost<'a>>);

impl Cost<'_> {
    pub fn per_byte(&self) -> f64 {
        f64::from(self.instructions) / self.input.bytes.len() as f64
    }
}

impl<'a> Results<'a> {
    /// The rows of the tables on both boards, and the series on the Cortex-M3.
    pub fn measure(images: &'a [Image]) -> Result<Self> {
        let in_tables =
            |image: &Image, input: &Input| image.section != "growth" && input.size.is_none();
        let mut costs = M3.measure(images, |_, _| true)?;
        costs.extend(M0.measure(images, in_tables)?);
        for build in [M3_FOR_SPEED, M3_FOR_SIZE] {
            let chosen = |image: &Image, input: &Input| {
                image.at_every_level && input.name == image.inputs[0].name && input.size.is_none()
            };
            costs.extend(build.measure(images, chosen)?);
        }
        Ok(Self(costs))
    }

    /// The costs on single inputs, as against series.
    pub fn rows(&self) -> impl Iterator<Item = &Cost<'a>> + Clone {
        self.0.iter().filter(|cost| cost.input.size.is_none())
    }

    pub fn find(&self, build: Build, image: &str, input: &str) -> Option<&Cost<'a>> {
        self.rows().find(|cost| {
            cost.build == build && cost.image.name == image && cost.input.name == input
        })
    }

    /// An image's cost at each size of a series. Panics if it is not listed for that series.
    pub fn curve(&self, image: &str, series: &str) -> Vec<&Cost<'a>> {
        let points = self.0.iter().filter(|cost| cost.input.size.is_some());
        let curve: Vec<_> = points
            .filter(|cost| cost.image.name == image && cost.input.name == series)
            .collect();
        assert!(!curve.is_empty(), "{image} is not measured on {series}..");
        curve
    }
}

impl<'a> Build<'a> {
    pub const fn new(board: &'a str, level: &'a str) -> Self {
        Self { board, level }
    }

    /// Builds and runs the images that have a `chosen` input.
    pub fn measure(
        self,
        images: &'a [Image],
        chosen: impl Fn(&Image, &Input) -> bool,
    ) -> Result<Vec<Cost<'a>>> {
        let cases: Vec<_> = (images.iter())
            .flat_map(|image| image.inputs.iter().map(move |input| (image, input)))
            .filter(|(image, input)| chosen(image, input))
            .collect();
        let baseline = Image::baseline();
        self.compile(cases.iter().map(|case| case.0).chain([&baseline]))?;

        let [idle_instructions, idle_flash, ..] = self.run(&baseline, &[], 0)?;
        in_parallel(&cases, |worker, &(image, input)| {
            let figures = self.run(image, &input.bytes, worker);
            let [instructions, flash, stack, costliest_call, slots] = figures
                .with_context(|| format!("{} on {}, {}", image.name, input.name, self.board))?;
            Ok(Cost {
                build: self,
                image,
                input,
                instructions: instructions - idle_instructions,
                flash: flash - idle_flash,
                stack,
                costliest_call,
                slots,
            })
        })
    }

    fn compile<'i>(self, images: impl Iterator<Item = &'i Image>) -> Result<()> {
        let mut cargo = Command::new(in_repository("examples/firmware/cross"));
        cargo.args([self.board, "build", "--quiet", "--package=bench-firmware"]);
        for image in images {
            image.write_program()?;
            cargo.args(["--bin", &image.name]);
        }
        let built = output(cargo.env("OPT_LEVEL", self.level));
        built
            .map(drop)
            .or_else(|_| bail!("the images did not build"))
    }

    fn elf(self, image: &Image) -> PathBuf {
        let target = match self.board {
            "m0" => "thumbv6m-none-eabi",
            _ => "thumbv7m-none-eabi",
        };
        in_repository(&format!("target/firmware/{target}/release/{}", image.name))
    }

    /// Gives the figures of a [`Cost`], by the protocol in benches/firmware/src/harness.rs.
    fn run(self, image: &Image, input: &[u8], worker: usize) -> Result<[u32; 5]> {
        let folder = in_repository(&format!("target/firmware/measure/{}-{worker}", self.board));
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("input"), input)?;
        fs::write(folder.join("output"), [])?;
        let elf = self.elf(image);
        let mut qemu = Command::new(in_repository("examples/firmware/qemu"));
        output(qemu.arg(self.board).arg(&elf).current_dir(&folder))?;

        let bytes = fs::read(folder.join("output"))?;
        let words = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes);
        let [
            accepted,
            ticks,
            stack,
            call_ticks,
            slots,
            loop_instructions,
            loop_ticks,
        ] = words.collect::<Vec<_>>()[..]
        else {
            bail!("the image wrote {} bytes", bytes.len());
        };
        ensure!(accepted == 1, "the input was not accepted");
        let per_tick = f64::from(loop_instructions) / f64::from(loop_ticks);
        let instructions = |ticks| (f64::from(ticks) * per_tick).round() as u32;
        Ok([
            instructions(ticks),
            flash(&elf)?,
            stack,
            instructions(call_ticks),
            slots,
        ])
    }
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
