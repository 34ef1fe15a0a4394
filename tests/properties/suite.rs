//! Seeded property tests: random grammars, at every budget, against plain references.
//!
//! Set `CFG_SEEDS=START..END` to try other grammars than the usual ones, or `CFG_LONG=1` to try more.

mod ambiguity;
mod compare;
mod counts;
mod doubts;
mod firmware;
mod frames;
mod layered;
mod operators;
mod pool;
mod random;
mod reference;
mod seeds;
mod stream;
mod values;
mod words;

use cfg_compiler::grammar::{Expr, Grammar, Rule, RuleId};
use cfg_compiler::plan::check::Check;
use cfg_tool::engine::{Budget, Checker};
use compare::{BUDGETS, Subject};
use fastrand::Rng;
use random::Style;
use seeds::{Report, effort, seeds};
use std::collections::HashSet;

/// Calls `test` with up to `count` random grammars whose languages are not empty.
fn for_grammars(count: u64, style: Style, mut test: impl FnMut(&Subject, &mut Rng)) {
    let seeds = seeds(0..count);
    let mut tested = 0;
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let grammar = random::grammar(&mut |below| rng.usize(..below), style);
        if let Some(subject) = Subject::new(&grammar) {
            let _report = Report(seed, random::spell(&grammar));
            test(&subject, &mut rng);
            tested += 1;
        }
    }
    assert!(tested * 2 >= seeds.count(), "most languages were empty");
}

/// Every string over `abc` of up to `len` bytes.
fn short_strings(len: u32) -> Vec<Vec<u8>> {
    let spell = |len: u32, number: usize| {
        let digit = |place| b"abc"[number / 3_usize.pow(place) % 3];
        (0..len).map(digit).collect()
    };
    (0..=len)
        .flat_map(|len| (0..3_usize.pow(len)).map(move |number| spell(len, number)))
        .collect()
}

#[test]
fn all_short_strings_get_the_references_verdict_offset_and_expected_set() {
    let inputs = short_strings(5);
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(effort(30, 250), style, |subject, _| {
            subject.compare_checks(&inputs, &[1, 2, 5])
        });
    }
}

#[test]
fn inputs_longer_than_the_capacity_get_the_right_answer_or_none() {
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(effort(25, 150), style, |subject, rng| {
            let inputs = [12, 40, 80].map(|len| subject.walk(&mut |below| rng.usize(..below), len));
            subject.compare_checks(&inputs, &[3, 7, 31, 32, 33, 63, 64, 65]);
        });
    }
}

#[test]
fn large_grammars_agree_in_every_table_layout() {
    let mut layouts = HashSet::new();
    for_grammars(effort(100, 300), Style::LARGE, |subject, rng| {
        let inputs =
            [3, 6, 10, 20, 40].map(|len| subject.walk(&mut |below| rng.usize(..below), len));
        subject.compare_checks(&inputs, &[4, 40]);
        for budget in BUDGETS {
            let table = Check::new(subject.grammar, budget).unwrap().table;
            let inherits = table.parent_class.is_some();
            layouts.insert((table.tag_bit.is_some(), table.labels.is_empty(), inherits));
        }
    });
    assert_eq!(layouts.len(), 4, "some layout was never tried");
}

#[test]
fn a_textbook_cyk_on_the_written_out_cnf_agrees() {
    let inputs = short_strings(4);
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(effort(100, 400), style, |subject, _| {
            subject.compare_cnf(&inputs)
        });
    }
}

#[test]
fn trees_are_the_ones_that_the_documented_rule_picks() {
    let inputs = short_strings(3);
    let (mut compared, mut ambiguous) = (0, 0);
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(effort(30, 300), style, |subject, rng| {
            let mut inputs = inputs.clone();
            inputs.extend([4, 5, 7].map(|len| subject.walk(&mut |below| rng.usize(..below), len)));
            let trees = subject.compare_trees(&inputs);
            compared += trees.len();
            ambiguous += trees.iter().filter(|tree| tree.is_ambiguous).count();
        });
    }
    assert!(
        ambiguous * 10 > compared && ambiguous * 10 < compared * 9,
        "{ambiguous} of {compared}"
    );
}

#[test]
fn slots_for_suffices_on_long_inputs() {
    for style in [Style::FLAT, Style::NESTING, Style::LARGE] {
        for_grammars(effort(12, 80), style, |subject, rng| {
            let inputs = [10, 30].map(|len| subject.walk(&mut |below| rng.usize(..below), len));
            subject.compare_slots(&inputs);
        });
    }
}

#[test]
fn every_cell_of_the_span_table_agrees() {
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(400, style, |subject, rng| {
            let noise = (0..6).map(|_| rng.u8(b'a'..=b'c')).collect();
            let walk = subject.walk(&mut |below| rng.usize(..below), 7);
            subject.compare_spans(&[Vec::new(), noise, walk]);
        });
    }
    for_grammars(20, Style::NESTING, |subject, rng| {
        subject
            .compare_spans(&[31, 33].map(|len| subject.walk(&mut |below| rng.usize(..below), len)));
    });
}

#[test]
fn a_grammar_always_compiles_to_the_same_table() {
    for_grammars(effort(30, 100), Style::LARGE, |subject, _| {
        for budget in BUDGETS {
            let table = || Check::new(subject.grammar, budget).unwrap().table;
            assert_eq!(table(), table());
        }
    });
}

#[test]
fn a_state_machine_written_as_rules_takes_no_capacity() {
    for is_left_linear in [false, true] {
        let grammar = multiples(41, is_left_linear);
        assert!(!Checker::new(&grammar, Budget::NORMAL).unwrap().nests());
        let subject = Subject::new(&grammar).unwrap();
        let mut rng = Rng::with_seed(0);
        let inputs = [5, 60, 200, 200].map(|len| subject.walk(&mut |n| rng.usize(..n), len));
        subject.compare_checks(&inputs, &[1, 200]);
    }
}

/// The binary multiples of `divisor`, in `a` and `b`, with a rule for each remainder.
fn multiples(divisor: usize, is_left_linear: bool) -> Grammar {
    let mut bodies = vec![Vec::new(); divisor];
    bodies[0].push(Expr::EMPTY);
    for from in 0..divisor {
        for bit in 0..2 {
            let to = (2 * from + usize::from(bit)) % divisor;
            let digit = Expr::Bytes([b'a' + bit].into_iter().collect());
            match is_left_linear {
                true => bodies[to].push(Expr::Sequence(vec![Expr::Rule(RuleId(from)), digit])),
                false => bodies[from].push(Expr::Sequence(vec![digit, Expr::Rule(RuleId(to))])),
            }
        }
    }
    let rules = bodies.into_iter().enumerate().map(|(index, body)| Rule {
        name: format!("r{index}"),
        body: Expr::Choice(body),
        ..Rule::default()
    });
    Grammar {
        rules: rules.collect(),
        ..Grammar::default()
    }
}
