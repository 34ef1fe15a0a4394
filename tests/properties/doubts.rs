//! The forest, which settles doubts at run time: its work, its pruning, and copies of a shown rule.

use crate::compare::BUDGETS;
use crate::for_grammars;
use crate::random::Style;
use crate::seeds::effort;
use cfg_compiler::grammar::rewrite::{self, Trailing};
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use cfg_compiler::syntax::inline;
use cfg_runtime::__private::{Transducer, TreeSource, TreeTable, derive};
use cfg_tool::engine::{Budget, TreeBuilder};
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Tables that count the records read, and can keep the forest from pruning.
struct Probe<S> {
    tables: S,
    prunes: bool,
    work: Cell<u64>,
}

impl<S: TreeSource> TreeSource for Probe<S> {
    type TransducerCode = S::TransducerCode;
    type Code = S::Code;
    type Check = S::Check;
    type Witness = S::Witness;
    type Doubts = S::Doubts;
    type Positions = S::Positions;

    fn transducer(&self) -> Transducer<'_, S::TransducerCode> {
        self.tables.transducer()
    }

    fn tree_table(&self) -> TreeTable<'_, S::Code> {
        let mut table = self.tables.tree_table();
        table.nests |= !self.prunes;
        table
    }

    fn check(&self) -> S::Check {
        self.tables.check()
    }

    fn count_work(&self) {
        self.work.set(self.work.get() + 1);
    }
}

struct Parse {
    /// The packed nodes, and whether there was another tree.
    tree: (Vec<[u32; 3]>, bool),
    slots: usize,
    work: u64,
}

fn parse(builder: &TreeBuilder, input: &[u8], prunes: bool) -> Option<Parse> {
    let probe = Probe {
        tables: builder.source(input.len().max(1)),
        prunes,
        work: Cell::new(0),
    };
    let mut slots = vec![0; builder.slots_for(input.len()).min(1 << 24)];
    let derivation = derive(&probe, input, &mut slots).ok()?;
    Some(Parse {
        tree: (derivation.nodes.to_vec(), derivation.is_ambiguous),
        slots: derivation.slots_used,
        work: probe.work.get(),
    })
}

fn compile(rules: &str) -> TreeBuilder {
    let written = inline::read(rules).into_grammar().expect(rules);
    TreeBuilder::new(
        &rewrite::plain(&written, Trailing::Skipped).unwrap(),
        Budget::ZERO,
    )
    .unwrap()
}

/// Checks that twice the `size` takes at most `2^degree` times the work, give or take lower terms.
/// With no budget, every doubt is the forest's.
fn assert_degree(degree: f64, size: usize, case: impl Fn(usize) -> (String, String)) {
    let [small, large] = [size, 2 * size].map(|size| {
        let (rules, input) = case(size);
        let parsed = parse(&compile(&rules), input.as_bytes(), true);
        parsed.expect(&rules).work as f64
    });
    assert!(
        small > 0.0 && large <= small * (degree + 0.25).exp2(),
        "{small} then {large} for {}",
        case(2).0
    );
}

fn assert_degree_on(degree: f64, size: usize, rules: &str, input: impl Fn(usize) -> String) {
    assert_degree(degree, size, |size| (rules.to_owned(), input(size)));
}

const FIELD_CONTENT: &str = r#"pub c -> "a" ("a"+ "a")?;"#;

#[test]
fn where_nothing_nests_work_is_at_most_quadratic() {
    let log = r#"log -> reply*; reply -> body "\r\nOK\r\n"; pub body -> [0x00..=0xff]*;"#;
    assert_degree_on(2.0, 200, log, |size| "+CSQ: 1\r\nOK\r\n".repeat(size));
    for rules in [
        &format!("v -> c*; {FIELD_CONTENT}"),
        r#"s -> p*; pub p -> q*; pub q -> r*; pub r -> "a"+;"#,
        r#"s -> p p p*; pub p -> q q+; pub q -> r r*; pub r -> "a"+;"#,
        // One caller prefers the earliest start of `w`, and the other the latest.
        r#"s -> p "x" | q; pub p -> w*; pub q -> any w; pub any -> "a"*; pub w -> r*; pub r -> "a"+;"#,
    ] {
        assert_degree_on(2.0, 400, rules, |size| "a".repeat(size));
    }
}

#[test]
fn an_ambiguous_list_beside_nesting_takes_quadratic_work() {
    let rules = format!(r#"v -> (c | comment)*; pub comment -> "(" comment* ")"; {FIELD_CONTENT}"#);
    assert_degree_on(2.0, 150, &rules, |size| "a".repeat(size));
}

#[test]
fn ambiguous_nesting_takes_cubic_work() {
    for rules in [
        r#"s -> s s | "a";"#,
        r#"s -> s s s | s s | s | "a" | "";"#,
        r#"s -> t*; pub t -> "a" | "a" s;"#,
        r#"s -> e; e -> e e e | "(" e ")" e | "a";"#,
    ] {
        assert_degree_on(3.0, 31, rules, |size| "a".repeat(size | 1));
    }
    let closers = r#"s -> t*; pub t -> "a" | "a" s "z";"#;
    assert_degree_on(3.0, 30, closers, |size| {
        "aa".repeat(size) + &"z".repeat(size)
    });
}

#[test]
fn a_long_run_of_empty_nodes_takes_cubic_work() {
    assert_degree(3.0, 40, |size| {
        let rules = format!(r#"s -> {}; pub e -> "a"?;"#, "e ".repeat(size));
        (rules, "aaa".to_owned())
    });
    assert_degree(3.0, 30, |size| {
        let uses: String = (0..size).map(|it| format!("e{it} ")).collect();
        let rules: String = (0..size)
            .map(|it| format!(r#"pub e{it} -> "a"*;"#))
            .collect();
        (format!("s -> {uses}; {rules}"), "aaa".to_owned())
    });
}

#[test]
fn a_doubt_costs_only_while_it_lasts() {
    let rules =
        r#"set -> "{" " "* "}" | "{" member ("," member)* "}"; pub member -> " "* ['a'..='z']+;"#;
    let builder = compile(rules);
    let cost = |lead: &str, members: usize| {
        let input = format!("{{{lead}{}}}", vec!["red"; members].join(","));
        parse(&builder, input.as_bytes(), true).unwrap()
    };
    assert!(cost(" ", 2).work > 0);
    assert_eq!(cost(" ", 200).work, cost(" ", 2).work);
    assert_eq!(cost(" ", 200).slots, cost("", 200).slots);
}

#[test]
fn pruning_changes_neither_the_tree_nor_its_ambiguity() {
    let (mut pruned, mut unambiguous) = (0, 0);
    for_grammars(200, Style::FLAT, |subject, rng| {
        let builder = TreeBuilder::new(subject.grammar, Budget::ZERO).unwrap();
        let mut walk = || subject.walk(&mut |below| rng.usize(..below), 8);
        // Long runs of one byte are what keeps many starts open.
        let stretch =
            |(place, byte): (usize, &u8)| vec![*byte; if place % 3 == 1 { 24 } else { 1 }];
        for short in [walk(), walk(), b"aab".to_vec(), b"bbc".to_vec()] {
            let input: Vec<u8> = short.iter().enumerate().flat_map(stretch).collect();
            let [with, without] = [true, false].map(|prunes| parse(&builder, &input, prunes));
            let trees = [&with, &without].map(|it| it.as_ref().map(|it| &it.tree));
            assert_eq!(trees[0], trees[1], "{}", input.escape_ascii());
            if let (Some(with), Some(without)) = (with, without)
                && with.slots < without.slots
            {
                pruned += 1;
                unambiguous += usize::from(!with.tree.1);
            }
        }
    });
    assert!(pruned >= 10 && unambiguous > 0, "{pruned}, {unambiguous}");
}

#[test]
fn an_ambiguity_under_a_caller_that_fails_is_none() {
    let rules = r#"s -> p* "x" | p "y"; pub p -> "a"+;"#;
    let builder = compile(rules);
    for (end, is_ambiguous) in [("x", true), ("y", false)] {
        let input = "a".repeat(200) + end;
        let [with, without] =
            [true, false].map(|it| parse(&builder, input.as_bytes(), it).unwrap());
        assert!(with.slots * 2 < without.slots);
        assert_eq!((with.tree.0.len(), with.tree.1), (2, is_ambiguous));
    }
}

/// A node, whose fields are in the order of the documented choice.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    start: usize,
    end: Reverse<usize>,
    rule: RuleId,
    children: Vec<Node>,
}

/// Each place that `expr` can reach from `start`, with the nodes on the way. `None` if there are too many.
fn readings(
    grammar: &Grammar,
    expr: &Expr,
    input: &[u8],
    start: usize,
) -> Option<BTreeSet<(usize, Vec<Node>)>> {
    let then = |before: &BTreeSet<(usize, Vec<Node>)>, part: &Expr| {
        let mut after = BTreeSet::new();
        for (middle, left) in before {
            let rights = readings(grammar, part, input, *middle)?;
            after.extend(
                (rights.into_iter()).map(|(end, right)| (end, [left.clone(), right].concat())),
            );
        }
        (after.len() < 60).then_some(after)
    };
    let nothing = BTreeSet::from([(start, Vec::new())]);
    let mut all = BTreeSet::new();
    match expr {
        Expr::Bytes(set) if input.get(start).is_some_and(|&byte| set.contains(byte)) => {
            all.insert((start + 1, Vec::new()));
        }
        &Expr::Rule(rule) => {
            for (end, children) in readings(grammar, &grammar[rule].body, input, start)? {
                let node = Node {
                    start,
                    end: Reverse(end),
                    rule: grammar.written(rule),
                    children,
                };
                let nodes = if grammar.is_shown(rule) {
                    vec![node]
                } else {
                    node.children
                };
                all.insert((end, nodes));
            }
        }
        Expr::Sequence(parts) => {
            all = (parts.iter()).try_fold(nothing, |before, part| then(&before, part))?
        }
        Expr::Choice(parts) => {
            for part in parts {
                all.extend(then(&nothing, part)?);
            }
        }
        Expr::Repeat { item, min, max } => {
            let mut reached = nothing;
            for round in 0..=max.unwrap_or(u32::MAX) {
                if round >= *min && reached.is_subset(&all) {
                    break;
                }
                all.extend(reached.iter().filter(|_| round >= *min).cloned());
                reached = then(&reached, item).filter(|_| round < 12)?;
            }
        }
        _ => {}
    }
    Some(all)
}

/// Whether a loop can make nodes without input. The fewest of those come first, which [`rank`] ignores.
fn has_loop_nodes(grammar: &Grammar) -> bool {
    let mut found = false;
    for rule in &grammar.rules {
        rule.body
            .walk(&mut |expr| found |= readings(grammar, expr, b"", 0).is_none());
    }
    found
}

/// Each node's list of children, with the end of a list as the last child, in pre-order.
fn rank(node: &Node) -> Vec<(usize, Reverse<usize>, RuleId)> {
    let list = node.children.iter().map(|it| (it.start, it.end, it.rule));
    let below = node.children.iter().flat_map(rank);
    (list
        .chain([(usize::MAX, Reverse(0), RuleId(0))])
        .chain(below))
    .collect()
}

fn pre_order(node: &Node, depth: usize) -> Vec<(RuleId, usize, usize, usize)> {
    let below = node.children.iter().flat_map(|it| pre_order(it, depth + 1));
    ([(node.rule, node.start, node.end.0, depth)]
        .into_iter()
        .chain(below))
    .collect()
}

#[test]
fn copies_of_a_shown_rule_are_chosen_among_as_if_they_were_one() {
    let mut decided_below = 0;
    for_grammars(effort(25, 120), Style::FLAT, |subject, rng| {
        // Rules 1 and 2 are copies, and the start rule may be either.
        let mut grammar = subject.grammar.clone();
        if grammar.rules.len() < 4 {
            return;
        }
        grammar.rules[0].body = Expr::Choice(vec![
            grammar.rules[0].body.clone(),
            Expr::Rule(RuleId(1)),
            Expr::Rule(RuleId(2)),
        ]);
        grammar.rules[2].origin = Some(RuleId(1));
        (1..4).for_each(|rule| grammar.rules[rule].public = true);
        if has_loop_nodes(&grammar) {
            return;
        }
        let builders = BUDGETS.map(|budget| TreeBuilder::new(&grammar, budget).unwrap());
        for len in [0, 1, 1, 2, 2, 3, 3, 4] {
            let input = Vec::from_iter((0..len).map(|_| rng.u8(b'a'..=b'c')));
            let all = readings(&grammar, &Expr::Rule(grammar.start), &input, 0).unwrap_or_default();
            let mut trees =
                Vec::from_iter((all.iter()).filter(|it| it.0 == len).map(|it| &it.1[0]));
            trees.sort_by_cached_key(|tree| rank(tree));
            let Some(best) = trees.first() else { continue };
            for builder in &builders {
                let tree = builder.parse(&input, 1 << 14, 8).unwrap();
                let nodes =
                    (tree.nodes.iter()).map(|it| (it.rule, it.span.start, it.span.end, it.depth));
                assert_eq!(Vec::from_iter(nodes), pre_order(best, 0), "{input:?}");
                assert_eq!(tree.is_ambiguous, trees.len() > 1, "{input:?}");
            }
            let top = |tree: &Node| rank(tree)[..=tree.children.len()].to_vec();
            decided_below += usize::from(trees.get(1).is_some_and(|it| top(it) == top(best)));
        }
    });
    assert!(decided_below > 0);
}
