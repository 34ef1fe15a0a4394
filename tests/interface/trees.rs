//! The shape of trees, and walking them.

use crate::support::{command, nested, strings};
use Trees::{One, Several};
use cfg_runtime::{Grammar, Node, Parser, Rule, cfg_grammar};

/// Each node as `rule(children)`, or as `rule'text'` if it has none.
fn shape(node: Node<impl Rule>) -> String {
    let name = node.rule().name();
    let children: Vec<_> = node.children().map(shape).collect();
    match children[..] {
        [] => format!("{name}'{}'", node.as_str().unwrap()),
        _ => format!("{name}({})", children.join(" ")),
    }
}

#[track_caller]
fn assert_tree<G: Grammar>(input: &str, expected: &str, trees: Trees) {
    let mut parser = Parser::<G, 4096>::new();
    let tree = parser.parse(input).unwrap();
    assert_eq!(shape(tree.root()), expected);
    assert_eq!(tree.is_ambiguous(), matches!(trees, Several));
}

enum Trees {
    One,
    Several,
}

#[test]
fn a_node_tells_its_rule_its_place_and_its_text() {
    let mut parser = command::Parser::<256>::default();
    let root = parser.parse("set gains=[1,[2,3]]\n").unwrap().root();
    assert_eq!((root.rule(), root.span()), (command::Rule::Line, 0..20));
    let key = root.find(command::Rule::Key).unwrap();
    assert_eq!(key.span(), 4..9);
    assert_eq!((key.bytes(), key.as_str()), (&b"gains"[..], Some("gains")));
    let below = root
        .descendants()
        .skip(3)
        .map(|node| node.as_str().unwrap());
    assert_eq!(below.collect::<Vec<_>>(), ["1", "[2,3]", "2", "3"]);
}

#[test]
fn find_looks_at_the_node_and_below_it_only() {
    let mut parser = command::Parser::<256>::new();
    let root = parser.parse("set a=[1]\n").unwrap().root();
    let value = root.find(command::Rule::Value).unwrap();
    assert_eq!(value.find(command::Rule::Value).unwrap().span(), 6..9);
    assert!(value.find(command::Rule::Key).is_none());
    let key = root.find(command::Rule::Key).unwrap();
    assert!(key.find(command::Rule::Value).is_none());
}

#[test]
fn text_outlives_the_tree_and_the_parser_is_used_again() {
    let mut parser = command::Parser::<256>::new();
    let keys = ["set first=[1]\n", "set bad=[[", "set last=2\n"].map(|line| {
        let tree = parser.parse(line).ok()?;
        tree.root().find(command::Rule::Key)?.as_str()
    });
    assert_eq!(keys, [Some("first"), None, Some("last")]);
}

#[test]
fn hidden_rules_hand_their_children_up() {
    cfg_grammar! {
        grammar list { s -> items; items -> item | "(" items items ")"; pub item -> ['a'..='z']; }
    }
    let expected = "s(item'a' item'b' item'c')";
    assert_tree::<list::Grammar>("((ab)c)", expected, One);
}

#[test]
fn a_rule_that_matched_nothing_is_an_empty_node_and_a_skipped_one_is_absent() {
    cfg_grammar! {
        grammar number { s -> sign digits unit?; pub sign -> "-"?; pub digits -> "1"*; pub unit -> "m"; }
    }
    assert_tree::<number::Grammar>("", "s(sign'' digits'')", One);
    assert_tree::<number::Grammar>("-m", "s(sign'-' digits'' unit'm')", One);
}

#[test]
fn an_ambiguous_operator_groups_to_the_left() {
    cfg_grammar! { grammar minus { e -> e "-" e | ['0'..='9']; } }
    assert_tree::<minus::Grammar>("1-2", "e(e'1' e'2')", One);
    let expected = "e(e(e(e'1' e'2') e'3') e'4')";
    assert_tree::<minus::Grammar>("1-2-3-4", expected, Several);
}

#[test]
fn the_child_that_starts_first_wins_then_the_longest_then_the_first_declared() {
    cfg_grammar! {
        grammar earliest { s -> "a" long | short "aa"; pub long -> "aa"; pub short -> "a"; }
        grammar longest { s -> short "a" | long; pub short -> "a"; pub long -> "aa"; }
        grammar declared { s -> name | keyword; pub keyword -> "if"; pub name -> ['a'..='z']+; }
    }
    assert_tree::<earliest::Grammar>("aaa", "s(short'a')", Several);
    assert_tree::<longest::Grammar>("aa", "s(long'aa')", Several);
    assert_tree::<declared::Grammar>("if", "s(keyword'if')", Several);
    assert_tree::<declared::Grammar>("iffy", "s(name'iffy')", One);
}

#[test]
fn a_choice_that_shows_in_no_node_is_no_ambiguity() {
    cfg_grammar! {
        grammar hidden { s -> gap gap "x"; gap -> " "*; }
        grammar shown { s -> gap gap "x"; pub gap -> " "*; }
    }
    assert_tree::<hidden::Grammar>(" x", "s' x'", One);
    assert_tree::<shown::Grammar>(" x", "s(gap' ' gap'')", Several);
}

#[test]
fn cycles_give_finite_trees() {
    cfg_grammar! {
        grammar units { s -> t | "k"; pub t -> s; }
        grammar empties { s -> nothing* "k"; pub nothing -> ""; }
    }
    assert_tree::<units::Grammar>("k", "s'k'", Several);
    assert_tree::<empties::Grammar>("k", "s'k'", Several);
}

#[test]
fn an_outline_indents_children_and_escapes_text() {
    cfg_grammar! {
        grammar row { row -> cell ("," cell)*; pub cell -> "(" row ")" | [^ b',' | b'(' | b')']*; }
    }
    let mut parser = row::Parser::<256>::new();
    let tree = parser.parse(b"(\xc3\xa9\n,),\xff\"").unwrap();
    let outline = r#"row 0..9
  cell 0..6
    row 1..5
      cell 1..4 "é\n"
      cell 5..5 ""
  cell 7..9 "\xff\""
"#;
    assert_eq!(tree.to_string(), outline);
    let last = tree.root().children().last().unwrap();
    assert_eq!(last.as_str(), None);
    assert_eq!(last.to_string(), "cell 7..9 \"\\xff\\\"\"\n");
}

#[test]
fn parse_rejects_as_check_does_however_few_the_slots() {
    use cfg_suite::arithmetic::{Parser, check};
    let (mut roomy, mut cramped) = (Parser::<1024>::new(), Parser::<0>::new());
    for input in strings("1+*()", 6) {
        assert_eq!(roomy.parse(&input).map(drop), check(&input), "{input}");
        if let Err(error) = check(&input) {
            assert_eq!(cramped.parse(&input).map(drop), Err(error), "{input}");
        }
    }
}

#[test]
fn a_deep_tree_is_built_walked_printed_and_dropped_on_a_small_stack() {
    cfg_grammar! {
        grammar brackets { s -> "[" s "]" | "x"; }
        // With left recursion in a shown rule, any node may yet be wrapped in another.
        grammar suffixed { s -> "[" s "]" | s "!" | "x"; }
    }
    assert_needs_no_recursion::<brackets::Grammar>();
    assert_needs_no_recursion::<suffixed::Grammar>();
}

fn assert_needs_no_recursion<G: Grammar>() {
    const DEPTH: usize = 2500;
    // At even 16 bytes a frame, recursion would overflow this.
    const STACK_BYTES: usize = 32 * 1024;
    let mut parser = Box::new(Parser::<G, { DEPTH * 40 }>::new());
    let work = move || {
        let input = nested("[", "x", "]", DEPTH);
        let tree = parser.parse(&input).unwrap();
        let spans = tree.root().descendants().map(|node| node.span());
        assert!(spans.eq((0..=DEPTH).map(|depth| depth..input.len() - depth)));
        let outline = tree.to_string();
        let innermost = format!("{}s {DEPTH}..{} \"x\"", "  ".repeat(DEPTH), DEPTH + 1);
        assert_eq!(outline.lines().last(), Some(&*innermost));
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(work).unwrap().join().unwrap();
}
