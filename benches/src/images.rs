//! Reads benches/images.txt, and writes a program for each image in it.

use crate::process::in_repository;
use anyhow::{Context, Result, ensure};
use cfg_benches::inputs;
use std::fs;

const LIST: &str = "benches/images.txt";

/// One line of the list.
pub struct Image {
    pub name: String,
    pub section: String,
    /// If this is a peer, the image of ours that it competes with.
    pub rival: Option<String>,
    pub at_every_level: bool,
    pub inputs: Vec<Input>,
    work: String,
}

/// Something that an image must accept.
#[derive(Clone)]
pub struct Input {
    pub name: String,
    /// Its size, if it is one of a series.
    pub size: Option<usize>,
    pub bytes: Vec<u8>,
}

impl Image {
    /// The image that does nothing, whose cost is taken off the others'.
    pub fn baseline() -> Self {
        Self {
            name: "baseline".into(),
            section: String::new(),
            rival: None,
            at_every_level: true,
            inputs: Vec::new(),
            work: "|_| true".into(),
        }
    }

    /// If this is a peer, its name without its rival's.
    pub fn peer(&self) -> Option<&str> {
        let rival = self.rival.as_ref()?;
        self.name.strip_prefix(rival)?.strip_prefix('_')
    }

    /// Writes the image's source, unless that would only make Cargo build it again.
    pub fn write_program(&self) -> Result<()> {
        let mut source = format!(
            "// Written by `benches/run` from {LIST}.\n\
             #![cfg_attr(rustfmt, rustfmt::skip)]\n#![no_std]\n#![no_main]\n\nuse bench_firmware::*;\n"
        );
        let is_separator = |letter: char| !letter.is_alphanumeric() && letter != '_';
        for word in self.work.split(is_separator) {
            if in_repository(&format!("benches/grammars/{word}.rs")).exists() {
                source += &format!("include!(\"../../../grammars/{word}.rs\");\n");
            }
        }
        let work = &self.work;
        source += &format!("\n#[board::entry]\nfn main() -> ! {{ run({work}) }}\n");

        let folder = in_repository("benches/firmware/src/bin");
        let path = folder.join(&self.name).with_extension("rs");
        if !fs::read_to_string(&path).is_ok_and(|old| old == source) {
            fs::create_dir_all(folder)?;
            fs::write(path, source)?;
        }
        Ok(())
    }
}

/// Every image, in the order of the list.
pub fn read() -> Result<Vec<Image>> {
    let mut images = Vec::new();
    let mut section = "";
    let text = fs::read_to_string(in_repository(LIST))?;
    for (number, line) in (1..).zip(text.lines()) {
        if line.starts_with('[') {
            section = line.trim_matches(['[', ']']);
        } else if !line.is_empty() && !line.starts_with('#') {
            let image = read_line(line, section, &images);
            images.push(image.with_context(|| format!("{LIST}:{number}"))?);
        }
    }
    Ok(images)
}

fn read_line(line: &str, section: &str, earlier: &[Image]) -> Result<Image> {
    let (head, work) = line.split_once('=').context("no `=`")?;
    let mut words = head.split_whitespace().peekable();
    let mut image = Image {
        name: words.next().context("no name")?.into(),
        section: section.into(),
        rival: None,
        at_every_level: words.next_if_eq(&"*").is_some(),
        inputs: Vec::new(),
        work: work.trim().into(),
    };
    for word in words {
        let inputs = read_inputs(word).with_context(|| format!("no input is called `{word}`"))?;
        image.inputs.extend(inputs);
    }
    if line.starts_with(' ') {
        let ours = earlier.iter().rfind(|image| image.rival.is_none());
        let ours = ours.context("a peer with no image above it")?;
        image.name = format!("{}_{}", ours.name, image.name);
        image.rival = Some(ours.name.clone());
        image.at_every_level = ours.at_every_level;
        if image.inputs.is_empty() {
            image.inputs = ours.inputs.clone();
        }
    }
    ensure!(!image.inputs.is_empty(), "no inputs");
    let is_new = earlier.iter().all(|other| other.name != image.name);
    ensure!(is_new, "a second `{}`", image.name);
    Ok(image)
}

fn read_inputs(word: &str) -> Option<Vec<Input>> {
    let input = |name: &str, size, bytes| Input {
        name: name.into(),
        size,
        bytes,
    };
    Some(match word.strip_suffix("..") {
        Some(name) => (inputs::series(name)?.into_iter())
            .map(|(size, bytes)| input(name, Some(size), bytes))
            .collect(),
        None => vec![input(word, None, inputs::named(word)?)],
    })
}
