//! Grammars written as they first come to mind leave no doubt for run time.

use crate::support::nested;
use cfg_runtime::{Grammar, Parser, cfg_grammar};
use cfg_suite::{formula, http, modem, set};

/// The slots and the nodes of a tree.
fn cost<G: Grammar>(input: &str) -> (usize, usize) {
    let mut parser = Box::new(Parser::<G, 16_000>::new());
    let tree = parser.parse(input).unwrap();
    (tree.slots_used(), tree.root().descendants().count())
}

/// The `worst` sentence takes 3 slots for each node and a few more, and at least half of the bound.
#[track_caller]
fn assert_lean<G: Grammar>(worst: &str, slots_for: fn(usize) -> usize) {
    let ((slots, nodes), bound) = (cost::<G>(worst), slots_for(worst.len()));
    assert!(slots <= 3 * nodes + 8, "{slots} slots for {nodes} nodes");
    assert!(slots <= bound && bound <= 2 * slots, "{slots} of {bound}");
}

#[test]
fn slots_are_three_for_each_node_and_their_bound_is_close() {
    assert_lean::<http::Grammar>(
        &format!("A / HTTP/1.1\r\n{}\r\n", "a:b\r\n".repeat(50)),
        http::slots_for,
    );
    assert_lean::<modem::Grammar>(
        &format!("+COPS: (1,\"\",\"\",\"\"),,({}1),(1)\r\n", "1,".repeat(100)),
        modem::slots_for,
    );
    let (flat, deep) = (["1"; 100].join("+"), nested("a(", "1", ")", 65));
    let ((slots, nodes), (deep_slots, _)) = (
        cost::<formula::Grammar>(&flat),
        cost::<formula::Grammar>(&deep),
    );
    assert!(slots <= 3 * nodes + 8, "{slots} slots for {nodes} nodes");
    assert!((deep_slots..=2 * deep_slots).contains(&formula::slots_for(deep.len())));
    assert_lean::<set::Grammar>(&format!("{{ {}}}", ["a"; 100].join(",")), set::slots_for);
}

#[test]
fn a_blank_after_the_brace_costs_nothing() {
    assert_eq!(
        cost::<set::Grammar>("{ a,b,c}"),
        cost::<set::Grammar>("{a,b,c}")
    );
}

#[test]
fn a_long_sum_needs_no_slots_to_spare() {
    const TERMS: usize = 500;
    // The nodes, and the marks and frames of the last term.
    const SLOTS: usize = 3 * 2 * TERMS + 8;
    let sum = ["1"; TERMS].join("+");
    assert!(cost::<formula::Grammar>(&sum).0 <= SLOTS);
    let mut parser = Box::new(formula::Parser::<SLOTS>::new());
    let ends = parser
        .parse(&sum)
        .unwrap()
        .root()
        .descendants()
        .skip(1)
        .take(TERMS)
        .map(|node| node.span().end);
    assert!(ends.eq((0..TERMS).rev().map(|term| 2 * term + 1)));
}

#[test]
fn other_spellings_are_settled_too() {
    cfg_grammar! {
        #[deterministic]
        grammar right {
            top -> ws sum ws;
            sum -> add | product;
            pub add -> product ws "+" ws sum;
            product -> mul | atom;
            pub mul -> atom ws "*" ws product;
            atom -> n | "(" ws sum ws ")";
            pub n -> ['0'..='9']+;
            ws -> " "*;
        }
        #[deterministic]
        grammar long_prefix {
            s -> plain | guarded;
            pub plain -> "if" group group;
            pub guarded -> "if" group group "else" group;
            pub group -> "(" s* ")";
        }
        #[deterministic]
        grammar numbers { s -> (int | float | range) (" " s)?; pub int -> d+; pub float -> d+ "." d+; pub range -> int ".." int; d -> ['0'..='9']; }
    }
    assert_eq!(cost::<right::Grammar>("1 * (2 + 3) * 4 + 5 ").1, 10);
    assert_eq!(cost::<long_prefix::Grammar>("if(if()())()else()").1, 9);
    assert_eq!(cost::<numbers::Grammar>("1 2.5 3..4").1, 8);
}
