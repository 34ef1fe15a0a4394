use crate::{feed, feed_with_closed_output, run};
use std::collections::BTreeSet;

#[test]
fn sentences_are_accepted_and_near_misses_are_not() {
    for (grammar, endings) in [
        ("list.abnf --capacity 100", ""),
        ("samples.rs --grammar text", ""),
        ("samples.rs --grammar command", " --keep-endings"),
    ] {
        for (kind, verdict) in [("", "accepted"), (" --invalid", "rejected")] {
            let lines = run(&format!("generate {grammar} --count 200 --seed 1{kind}")).bytes;
            let checked = feed(&format!("check {grammar} --lines{endings}"), lines);
            assert_eq!(
                checked.out,
                format!("<stdin>: 200 lines {verdict}\n"),
                "{grammar}"
            );
        }
    }
}

#[test]
fn the_seed_decides_the_output() {
    let with_seed = |seed| run(&format!("generate list.abnf --seed {seed}")).output();
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1), with_seed(2));
}

#[test]
fn sentences_vary_within_the_length() {
    let output = run("generate list.abnf --seed 1 --count 100 --max-length 20").output();
    assert!(output.lines().collect::<BTreeSet<_>>().len() > 90);
    assert_eq!(output.lines().map(str::len).max(), Some(20));
}

#[test]
fn sentences_of_several_lines_need_escapes_or_separators() {
    let generate = "generate samples.rs --grammar letter --seed 1";
    run(generate).assert_reports(2, &["--escape or --null"]);
    let separated = run(&format!("{generate} --null")).output();
    let sentences: Vec<&str> = separated.split_terminator('\0').collect();
    assert_eq!(sentences.len(), 10);
    assert!(sentences.iter().all(|it| it.starts_with("Dear\n")));
    let escape = |sentence: &&str| sentence.escape_default().to_string() + "\n";
    let escaped: String = sentences.iter().map(escape).collect();
    assert_eq!(run(&format!("{generate} --escape")).output(), escaped);
}

#[test]
fn a_grammar_that_takes_anything_has_no_near_misses() {
    run("generate samples.rs --grammar anything --invalid").assert_reports(2, &["rejected none"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let endless = format!("generate list.abnf --count {}", u64::MAX);
    assert_eq!(feed_with_closed_output(&endless, "").output(), "");
}
