//! Expression grammars as people write them, which random rules seldom are: levels of operators that
//! recurse to the left or to the right, with blanks, shared prefixes and some of the rules shown.

use crate::compare::Subject;
use crate::seeds::{effort, seeds};
use cfg_compiler::format::step::Op;
use cfg_compiler::syntax::inline;
use cfg_tool::engine::{Budget, TreeBuilder};
use fastrand::Rng;

fn rules(rng: &mut Rng) -> String {
    let blanks = rng
        .choice(["", "' '*", "' '?", "(' ' | '#' 'x'* ';')*"])
        .unwrap();
    let mut operators = [
        "'+'", "'-'", "'*'", "'+' '+'", "'#' '#'", "'<'", "'<' '='", "'a' 'n'",
    ];
    rng.shuffle(&mut operators);
    let levels = rng.usize(1..=3);
    let mut text = format!("top -> {blanks} l0 {blanks};");
    for (level, op) in operators[..levels].iter().enumerate() {
        let (own, next) = (format!("l{level}"), format!("l{}", level + 1));
        let body = match rng.u8(..6) {
            0 | 1 => format!("{own} {blanks} {op} {blanks} {next}"),
            2 => format!("{next} {blanks} {op} {blanks} {own}"),
            3 => format!("{op} {blanks} {own}"),
            4 => format!("{own} {blanks} {op}"),
            _ => format!("{next} ({blanks} {op} {blanks} {next})+"),
        };
        let [level_shows, operator_shows] =
            [4, 2].map(|odds| if rng.u8(..5) >= odds { "pub" } else { "" });
        text += &format!(
            "{level_shows} {own} -> o{level} | {next}; {operator_shows} o{level} -> {body};"
        );
    }
    let call = rng.choice(["", "| call"]).unwrap();
    text + &format!(
        "l{levels} -> name | '(' {blanks} l0 {blanks} ')' {call}; pub name -> 'a'+;
         pub call -> name {blanks} '(' (l0 (',' l0)*)? ')';"
    )
}

#[test]
fn layered_grammars_give_the_references_trees_and_events() {
    let (mut settled, mut inexact, mut ops) = (0, 0, 0);
    let seeds = seeds(0..effort(8, 24));
    for seed in seeds.clone() {
        let mut rng = Rng::with_seed(seed);
        let grammar = inline::read(&rules(&mut rng)).into_grammar().unwrap();
        let _report = crate::Report(seed, crate::random::spell(&grammar));
        let subject = Subject::new(&grammar).unwrap();
        let mut walk = |len| subject.walk(&mut |below| rng.usize(..below), len);
        let inputs = [3, 5, 7, 7, 9, 9].map(&mut walk);
        subject.compare_trees(&inputs);
        subject.compare_slots(&[20, 20, 40, 40, 60].map(walk));
        let builder = TreeBuilder::new(&grammar, Budget::NORMAL).unwrap();
        let plan = builder.plan();
        settled += u64::from(plan.doubts.is_empty());
        inexact += u64::from(plan.doubts.is_empty() && !plan.is_exact);
        ops |= plan.ops;
    }
    assert!(
        settled * 2 > seeds.end - seeds.start && inexact > 0,
        "{settled} settled, {inexact} with ladders"
    );
    for op in [Op::Wrap, Op::Adopt, Op::Switch, Op::Unwind, Op::Copy] {
        assert!(ops & op.bit() != 0, "no grammar has {op:?}");
    }
}
