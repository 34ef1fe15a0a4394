//! Values on random grammars, against a fold over the reference's tree.

mod expected;
mod interpreter;
mod typed;

use crate::compare::{BUDGETS, Subject};
use crate::random::Style;
use crate::reference::Bnf;
use crate::reference::trees::Forest;
use crate::seeds::effort;
use crate::{for_grammars, short_strings};
use cfg_compiler::budget::Budget;
use cfg_compiler::grammar::rewrite::{Trailing, plain};
use cfg_compiler::plan::values::{Middle, Nodes, Reduction, Tag, Values};
use cfg_tool::engine::TreeBuilder;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use typed::Typed;

/// A sentence, its tree's depth, and the values that it may have.
struct Case {
    input: Vec<u8>,
    depth: usize,
    values: BTreeSet<String>,
}

/// Whether the plan adds no node or note that takes part in the choice of tree.
fn chooses_as_trees_do(plan: &Values) -> bool {
    let has_note = |middle: &Middle| matches!(middle, Middle::Sorted(keys) if keys.iter().any(|key| matches!(key.0, Tag::Note(_))));
    plan.reductions.values().all(|reduction| match reduction {
        Reduction::Rule { cases, .. } => {
            let mut takes = cases.iter().flat_map(|case| &case.recipe.takes);
            takes.all(|take| !has_note(&take.middle))
        }
        _ => false,
    })
}

fn cases(subject: &Subject, typed: &Typed, plan: &Values, rng: &mut Rng) -> Vec<Case> {
    let bnf = Bnf::new(subject.grammar);
    let forest = Forest::new(&bnf, |rule| typed.is_shown(rule));
    let is_exact = chooses_as_trees_do(plan);
    let mut inputs = short_strings(2);
    inputs.extend((0..12).map(|_| subject.walk(&mut |below| rng.usize(..below), 7)));
    inputs.sort();
    inputs.dedup();
    let case = |input: Vec<u8>| {
        forest.spans(&input)[bnf.start][0][input.len()]?;
        let tree = forest.preferred(&input)?;
        if !is_exact && forest.is_ambiguous(&input, &tree) {
            return None;
        }
        Some(Case {
            values: expected::values(typed, &input, &tree, is_exact)?,
            depth: tree.iter().map(|node| node.1 + 1).max()?,
            input,
        })
    };
    inputs.into_iter().filter_map(case).collect()
}

#[test]
fn plans_give_the_references_values_within_their_bounds() {
    const CAPACITY: usize = 4;
    let (mut compared, mut bounded) = (0, 0);
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(effort(12, 40), style, |subject, rng| {
            let typed = Typed::new(subject.grammar, rng);
            let plan = Values::compile(&typed.reading, CAPACITY, Budget::NORMAL)
                .unwrap()
                .0;
            let grammar = plain(&plan.grammar, Trailing::Skipped).unwrap();
            let tables = BUDGETS.map(|budget| TreeBuilder::new(&grammar, budget).unwrap());
            for case in cases(subject, &typed, &plan, rng) {
                let context = || format!("{}on {}", typed.spell(), case.input.escape_ascii());
                for tables in &tables {
                    let run = interpreter::run(&plan, tables, &typed, &case.input);
                    let run = run.unwrap_or_else(|| panic!("no value for\n{}", context()));
                    let (found, wanted) = (&run.value, &case.values);
                    assert!(wanted.contains(found), "{found}\n{wanted:?}\n{}", context());
                    compared += 1;
                    if case.depth <= CAPACITY && run.iterated <= CAPACITY {
                        assert!(!run.overflowed, "past a bound:\n{}", context());
                        bounded += 1;
                    }
                }
            }
        });
    }
    assert!(bounded > 0 && compared > bounded);
}

/// The same comparison for the code that the macro writes.
#[test]
#[ignore = "compiles a program of random grammars"]
fn generated_code_gives_the_references_values() {
    let mut program = format!("#![allow(warnings)]\n{}\nfn main() {{\n", typed::PRELUDE);
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(12, style, |subject, rng| {
            let typed = Typed::new(subject.grammar, rng);
            if subject.grammar.start.0 != 0 {
                return;
            }
            let plan = Values::new(&typed.reading, 64, Nodes::All).unwrap();
            let rules = typed.spell();
            writeln!(
                program,
                "{{ cfg_runtime::cfg_grammar! {{ grammar g {{\n{rules}}} }}"
            )
            .unwrap();
            for Case { input, values, .. } in cases(subject, &typed, &plan, rng) {
                let (input, values) = (String::from_utf8(input).unwrap(), Vec::from_iter(values));
                writeln!(program, "among(g::parse({input:?}), &{values:?});").unwrap();
            }
            program += "}\n";
        });
    }
    assert!(runs(&(program + "}\n")));
}

/// Builds `program` in a package of its own, and tells whether it then runs without a panic.
fn runs(program: &str) -> bool {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random-values");
    let manifest = format!(
        "[workspace]\n[package]\nname = 'random-values'\nedition = '2024'\n\
         [dependencies]\ncfg-runtime.path = {:?}\n[profile.dev]\ndebug = false\n",
        root.join("cfg-runtime")
    );
    fs::create_dir_all(package.join("src")).unwrap();
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::write(package.join("src/main.rs"), program).unwrap();
    fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir", "target"]);
    cargo.current_dir(package).status().unwrap().success()
}
