use crate::run;

#[test]
fn the_textbooks_tables() {
    let baaba = "   b    a    a   b   a
1  B    AC   AC  B   AC
2  SA   B    SC  SA
3  -    B    B
4  -    SAC
5  SAC
";
    let bbab = "   b   b   a   b
1  A   A   BC  A
2  -   SB  SC
3  B   SC
4  SC
";
    let aab = "   a  a  b
1  A  A  B
2  A  S
3  S
";
    for (input, table) in [("baaba", baaba), ("bbab", bbab), ("aab", aab)] {
        let run = run(&format!("table textbook.rs --grammar {input} {input}"));
        assert_eq!(run.output(), table);
    }
}

#[test]
fn a_rejected_input_still_has_a_table() {
    let run = run("table textbook.rs --grammar baaba baab");
    run.assert_reports(1, &["unexpected end of input at byte 4"]);
    assert!(run.out.ends_with("3  -   B\n4  -\n"));
}

#[test]
fn longer_names_are_set_apart_and_input_is_escaped() {
    let run = run("table list.abnf --keep item,number 1\x1b");
    assert_eq!(run.out, "   1            \\x1b\n1  item,number  -\n2  -\n");
}

#[test]
fn the_input_must_fit_the_capacity() {
    run("table samples.rs --grammar nested abcde").assert_reports(3, &["--capacity"]);
}
