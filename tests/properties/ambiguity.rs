//! The search for an input with two trees, against the reference's enumeration of trees.

use crate::random::{self, Style};
use crate::reference::Bnf;
use crate::reference::trees::Forest;
use crate::seeds::effort;
use crate::{for_grammars, short_strings};
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_compiler::plan::ambiguity::{self, Ambiguity, Finding, Work};
use cfg_compiler::syntax::inline;

/// `None` if the reference gives up.
fn has_two_trees(forest: &Forest, start: RuleId, input: &[u8]) -> Option<bool> {
    if forest.spans(input)[start.0][0][input.len()].is_none() {
        return Some(false);
    }
    Some(forest.is_ambiguous(input, &forest.preferred(input)?))
}

/// Holds the finding for `grammar` against all `inputs`, and gives it with whether one had two trees.
fn compare(grammar: &Grammar, inputs: &[Vec<u8>]) -> (Finding, bool) {
    let bnf = Bnf::new(grammar);
    let is_shown = |rule| rule < grammar.rules.len() && grammar.is_shown(RuleId(rule));
    let forest = Forest::new(&bnf, is_shown);
    let is_ambiguous = |input: &[u8]| has_two_trees(&forest, grammar.start, input);
    let shortest = inputs.iter().find(|it| is_ambiguous(it) == Some(true));
    let finding = ambiguity::find(grammar, &Default::default(), Work(Work::BRIEF.0 / 16));
    match &finding {
        Finding::Ambiguous(example) => {
            let input = &example.input;
            assert_ne!(is_ambiguous(input), Some(false), "{example:?}");
            let spans = forest.spans(input);
            for node in example.trees.iter().flatten() {
                assert!(spans[node.rule.0][node.span.start][node.span.end].is_some());
            }
            if let Some(shortest) = shortest.filter(|_| example.is_shortest) {
                assert!(input.len() <= shortest.len(), "{example:?}");
            }
        }
        Finding::Unambiguous => assert_eq!(shortest, None),
        Finding::Unknown => {}
    }
    (finding, shortest.is_some())
}

fn compare_many(count: u64, longest: u32) {
    let inputs = short_strings(longest);
    let (mut ambiguous, mut missed, mut proved) = (0, 0, 0);
    for style in [Style::SMALL, Style::NESTING, Style::FLAT] {
        for_grammars(count, style, |subject, _| {
            let (finding, is_ambiguous) = compare(subject.grammar, &inputs);
            ambiguous += u64::from(is_ambiguous);
            proved += u64::from(finding == Finding::Unambiguous);
            if is_ambiguous && finding == Finding::Unknown {
                missed += 1;
                eprintln!("missed:\n{}", random::spell(subject.grammar));
            }
        });
    }
    eprintln!("{ambiguous} ambiguous, {missed} missed, {proved} proved unambiguous");
    assert!(missed * 50 <= ambiguous && ambiguous > 0 && proved > 0);
}

#[test]
fn what_the_search_reports_is_true_and_it_misses_little() {
    compare_many(effort(60, 300), effort(3, 4) as u32);
}

fn search(rules: &str, skip: Option<&str>) -> Finding {
    let reading = match skip {
        Some(skip) => inline::read_skipping(rules, skip),
        None => inline::read(rules),
    };
    assert!(!reading.diagnostics.has_errors(), "{}", reading.diagnostics);
    ambiguity::find(&reading.grammar, &reading.semantics, Work::BRIEF)
}

#[track_caller]
fn example(rules: &str, skip: Option<&str>) -> Ambiguity {
    match search(rules, skip) {
        Finding::Ambiguous(example) => example,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_usual_ambiguities_get_their_shortest_inputs() {
    const EXPRESSIONS: &str = "pub sum -> sum '+' product | product;
        product -> product '*' atom | atom; atom -> ['0'..='9']+ | '(' sum ')' | '-' atom;";
    let dangling_else = format!(
        r#"s -> "if(" sum ")" s | "if(" sum ")" s "else" s | ";" | "{{" s* "}}"; {EXPRESSIONS}"#
    );
    for (rules, input) in [
        ("e -> e '-' e | 'n';", "n-n-n"),
        (&dangling_else, "if(1)if(1);else;"),
        (
            r#"log -> reply*; reply -> body "\r\nOK\r\n"; pub body -> [0x00..=0xff]*;"#,
            "\r\nOK\r\n\r\nOK\r\n",
        ),
        ("s -> w w; pub w -> ['a'..='z']+;", "aaa"),
        ("s -> 'x' | s;", "x"),
        (
            "s -> a | b; pub a -> 'x'{40}; pub b -> \"xx\"{20,};",
            &"x".repeat(40),
        ),
    ] {
        let example = example(rules, None);
        assert_eq!(example.input, input.as_bytes(), "{rules}");
    }
    assert!(!matches!(search(EXPRESSIONS, None), Finding::Ambiguous(_)));
}

#[test]
fn a_long_example_is_found_among_expressions() {
    const REST: &str = r#"
        pub e -> name | number | "(" e ")" | name "(" (e ("," e)*)? ")"
            > "-" e > e "*" e | e "/" e > e "+" e | e "-" e > e "<" e | e "==" e;
        #[word] name -> ['a'..='z']+;
        #[token] number -> ['0'..='9']+;
        blank -> [' ' | '\n'] | "//" [^ '\n']*;"#;
    for (statement, shortest) in [
        (r#""if" "(" e ")" s ("else" s)?"#, "if(a)if(a){}else{}"),
        (
            r#""if" e "then" s | "if" e "then" s "else" s"#,
            "if1then if1then{}else{}",
        ),
        (r#""print" e | "-" name"#, "print1-a"),
    ] {
        let rules =
            format!(r#"all -> s*; pub s -> {statement} | name "=" e ";" | "{{" s* "}}"; {REST}"#);
        let input = example(&rules, Some("blank")).input;
        assert_eq!(input.len(), shortest.len(), "{}", input.escape_ascii());
    }
}

#[test]
fn choices_that_change_no_node_do_not_count() {
    let hidden = "s -> w w; w -> ['a'..='z']+ | 'a';";
    assert_eq!(search(hidden, None), Finding::Unambiguous);
}

#[test]
fn typed_rules_and_their_alternatives_count() {
    let rules = "s: u8 -> 'a' => { 1 } | ['a'..='z'] => { 2 };";
    let found = example(rules, None);
    assert_eq!(found.trees.map(|it| it[0].alternative), [Some(0), Some(1)]);
    let split = example("s -> n n; n: u8 -> ['0'..='9']+;", None);
    assert_eq!(split.input, b"111");
}

#[test]
fn a_counted_field_gets_the_bytes_that_its_count_says() {
    let rules =
        "s -> n:@decimal(['2'..='9']) ':' ['x']{n + 1} (a | b); pub a -> '!'; pub b -> '!';";
    assert_eq!(example(rules, None).input, b"2:xxx!");
}
