fn run(script: &str) -> String {
    super::job::transcript::<super::Script>(script).replace('\n', " ")
}

#[test]
fn the_sample_runs() {
    assert_eq!(
        run(include_str!("../samples/script.txt")),
        "21 2 3 5 7 11 13 17 19 -1 0 1 7 1 "
    );
}

#[test]
fn words_and_comments_mean_what_they_seem_to() {
    assert_eq!(run("// print 6;"), "");
    assert_eq!(run("let letter = 0; letter = 1; print letter;"), "1 ");
    assert_eq!(
        run("print 8 /// half\n - 2; print 8 / // half\n 2;"),
        "6 4 "
    );
    assert!(run("printer;").starts_with("error: unexpected ';'"));
    assert!(run("let if = 1;").starts_with("error: unexpected ' '"));
}

#[test]
fn operators_have_their_precedence() {
    assert_eq!(
        run("print 9-3-2; print -2*3+4; print 1+1==2; print!0+1;"),
        "4 -2 1 2 "
    );
}

#[test]
fn blocks_and_brackets_nest_to_sixteen() {
    let nest = |open: &str, inside, close: &str| open.repeat(16) + inside + &close.repeat(16);
    assert_eq!(run(&format!("print {};", nest("(1 + ", "1", ")"))), "17 ");
    assert_eq!(run(&nest("if 1 { ", "print 5;", " }")), "5 ");
}

#[test]
fn a_script_may_be_far_longer_than_the_ram() {
    let script = format!(
        "let n = 0; {} print n;",
        "n = n + 1; // one more\n".repeat(1000)
    );
    assert_eq!(run(&script), "1000 ");
}

#[test]
fn the_first_fault_stops_it() {
    for (script, expected) in [
        (
            "print 1; print 1 / 0; print 2;",
            "1 error: overflow or division by zero ",
        ),
        ("x = 1;", "error: a variable is used before its `let` "),
        ("while 1 {}", "error: the statement runs too long "),
        (
            "let a_very_long_name = 1;",
            "error: a name or number is too long ",
        ),
    ] {
        assert_eq!(run(script), expected);
    }
    assert!(run("print 1; if 1 { print 2;").starts_with("1 error: "));
}
