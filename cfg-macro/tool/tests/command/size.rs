//! `size`, `--ram`, and what `explain` says of memory.

use crate::{feed, run};

/// The number after `label` at the start of a line.
#[track_caller]
fn figure(output: &str, label: &str) -> usize {
    let rest = output
        .lines()
        .find_map(|line| line.trim().strip_prefix(label));
    let digits = rest
        .unwrap()
        .trim_start()
        .split(|it: char| !it.is_ascii_digit());
    { digits }.next().unwrap().parse().unwrap()
}

#[test]
fn the_figures_are_enough_and_one_less_is_not() {
    let cases = [
        ("memory.rs --grammar balanced", "ab\nabbaabbaab\nba\n"),
        ("list.abnf", "[1]\n[[[[[[[[[[[1]]]]]]]]]]]\n[[2]]\n"),
    ];
    for (grammar, lines) in cases {
        let output = feed(&format!("size {grammar} --lines"), lines).output();
        assert!(
            output.starts_with("samples: 3 accepted, 0 rejected\n"),
            "{output}"
        );
        assert_eq!(output.matches("for <stdin>:2").count(), 3, "{output}");
        for option in ["capacity", "ram"] {
            let least = figure(&output, &format!("{option}:"));
            let check = |amount| {
                feed(
                    &format!("check {grammar} --lines --{option} {amount}"),
                    lines,
                )
            };
            assert_eq!(check(least).status, 0);
            check(least - 1).assert_reports(3, &[&format!("try a larger --{option}")]);
        }
    }
}

#[test]
fn the_slots_are_those_of_the_macros_parser() {
    cfg_runtime::cfg_grammar! {
        #[abnf("tests/grammars/list.abnf")]
        grammar list;
        #[abnf("tests/grammars/list.abnf", keep = ["number"])]
        grammar numbers;
    }
    let input = "[1,[23,[4]]]";
    let slots = |options| {
        figure(
            &feed(&format!("size list.abnf{options}"), input).output(),
            "slots:",
        )
    };
    let (mut plain, mut kept) = (list::Parser::<200>::new(), numbers::Parser::<200>::new());
    assert_eq!(slots(""), plain.parse(input).unwrap().slots_used());
    assert_eq!(
        slots(" --keep number"),
        kept.parse(input).unwrap().slots_used()
    );
}

#[test]
fn a_rejected_sample_is_shown_and_needs_its_verdict_too() {
    let sized = feed("size list.abnf --lines", "[1]\r\n[[[[[x\r\n");
    sized.assert_reports(1, &["<stdin>:2:6"]);
    assert!(sized.out.starts_with("samples: 1 accepted, 1 rejected\n"));
    assert!(figure(&sized.out, "capacity:") >= 4, "{}", sized.out);
}

#[test]
fn files_are_whole_samples_and_a_missing_one_is_an_error() {
    let output = run("size list.abnf list.txt list.txt").output();
    assert!(output.starts_with("samples: 2 accepted") && output.contains("for list.txt\n"));
    run("size list.abnf missing.txt").assert_reports(2, &["cannot read `missing.txt`"]);
    run("size list.abnf --lines").assert_reports(2, &["no lines"]);
}

#[test]
fn the_ram_attribute_holds_unless_an_option_replaces_it() {
    let check = |options| {
        feed(
            &format!("check memory.rs --grammar small{options}"),
            "ab".repeat(30),
        )
    };
    check("").assert_reports(3, &["--ram"]);
    assert_eq!(check(" --ram 4096").status, 0);
    assert_eq!(check(" --capacity 64").status, 0);
    check(" --ram 8").assert_reports(2, &["needs at least"]);
    assert_eq!(check(" --ram 4096 --capacity 64").status, 2);
}

fn explained(arguments: &str) -> String {
    run(&format!("explain {arguments}")).output()
}

/// The section on the cause of a chart.
fn cause(output: &str) -> &str {
    let found = output
        .split("\n\n")
        .find(|it| it.starts_with("Why choices"));
    found.unwrap_or_default()
}

#[test]
fn explain_says_what_the_macro_would_refuse() {
    let refusals = ["--capacity 65535", "--ram 16"]
        .map(|option| explained(&format!("memory.rs --grammar balanced {option}")));
    assert!(refusals[0].contains("the macro refuses this: at capacity 65535"));
    assert!(refusals[1].contains("the macro refuses this: `ram(16)` is too little"));
    let spanned = explained("memory.rs --grammar spanned --capacity 65535");
    assert!(spanned.contains("refuses this") && spanned.contains("span table"));
    let output = explained("memory.rs --grammar small");
    assert!(output.contains("Size with ram(160)") && !output.contains("refuses"));
    assert!(figure(&output, "RAM:") + figure(&output, "stack:") <= 160);
}

#[test]
fn explain_claims_no_chart_where_there_is_none() {
    for (arguments, kept) in [
        ("list.abnf", "a stack"),
        ("list.abnf --start number", "one state"),
    ] {
        let output = explained(arguments);
        assert!(output.contains(&format!("keeps: {kept}")), "{output}");
        assert!(
            !output.contains("chart") && cause(&output).is_empty(),
            "{output}"
        );
    }
}

#[test]
fn explain_points_at_doubled_blanks() {
    let output = explained("memory.rs --grammar blanks");
    let cause = cause(&output);
    assert!(
        cause.contains("`ws` is doubled") && cause.contains("in `sum`"),
        "{output}"
    );
    assert!(
        cause.contains("a stack will do") && !cause.contains("`number`"),
        "{cause}"
    );
}

#[test]
fn explain_points_at_the_one_count_that_matters() {
    let output = explained("elements.abnf");
    let cause = cause(&output);
    assert!(cause.contains("the count of 1 to 32 in `n`"), "{output}");
    assert!(
        !cause.contains("`s`") && !cause.contains("`priority`"),
        "{cause}"
    );
}

#[test]
fn explain_gives_a_shortest_input_for_a_choice_in_the_language_itself() {
    let output = explained("memory.rs --grammar palindromes");
    let choice = "in `half`, the last byte of \"<aa\" may continue it";
    assert!(cause(&output).contains(choice), "{output}");
}
