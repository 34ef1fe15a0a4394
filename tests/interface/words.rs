//! `report`, `completions` and `Rule::doc`.

use cfg_runtime::{Completion, cfg_grammar};

cfg_grammar! {
    grammar spaced {
        line -> led | say | "öl" | "set" | "setup";
        /// Switches the light.
        ///
        /// A number dims it.
        pub led -> "led " ("on"i | "off"i | number);
        pub say -> "say " text "\r\n" line;
        pub number -> ['0'..='9']+ ("." ['0'..='9']+)?;
        pub text -> '"' [^ '"' | '\0']* '"';
    }

    #[skip(blank)]
    grammar script {
        script -> statement*;
        statement -> "let" name "=" sum ";" | "print" sum ";";
        pub sum -> name | number | "(" sum ")" > sum "*" sum > sum "+" sum;
        #[word] name -> ['a'..='z']+;
        #[token] number -> ['0'..='9']+;
        blank -> [' ' | '\n'] | "/*" (!"*/" [0x00..=0xff])* "*/";
    }
}

/// The report on an input that `check` rejects.
macro_rules! report {
    ($grammar:ident, $input:expr) => {
        $grammar::report($input, &$grammar::check($input).unwrap_err()).to_string()
    };
}

/// Its message, without the place.
macro_rules! message {
    ($grammar:ident, $input:expr) => {{
        let report = report!($grammar, $input);
        let first_line = report.lines().next().unwrap();
        first_line.split_once(": ").unwrap().1.to_owned()
    }};
}

/// Each word and its start. Literals are in quotes.
fn listed<'a>(words: impl Iterator<Item = Completion<'a>>) -> String {
    let spell = |word: Completion| match word.is_literal() {
        true => format!("`{word}`@{}", word.start()),
        false => format!("{word}@{}", word.start()),
    };
    words.map(spell).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_report_has_the_place_the_words_and_the_line() {
    let expected = "\
line 2, column 5: unexpected `blink`, expected `off`, `on` or number
led blink now
    ^~~~~";
    assert_eq!(
        report!(spaced, "say \"ä\"\r\nled blink now\r\nset"),
        expected
    );
}

#[test]
fn a_fault_inside_a_word_is_told_in_whole_words() {
    let expected = "\
line 1, column 6: unexpected `ox`, expected `off` or `on`
led ox
    ~^";
    assert_eq!(report!(spaced, "led ox"), expected);
    for (input, expected) in [
        ("led OF", "unexpected end of input, expected `off`"),
        ("led 1.x", "unexpected `x`, expected more of number"),
        (
            "led 1x",
            "unexpected `x`, expected more of number or end of input",
        ),
        ("set!", "unexpected `!`, expected `setup` or end of input"),
        ("say \"a", "unexpected end of input, expected more of text"),
    ] {
        assert_eq!(message!(spaced, input), expected);
    }
}

#[test]
fn characters_are_whole_and_control_bytes_escaped() {
    let words = "`led `, `say `, `set`, `setup` or `öl`";
    let expected = format!("line 1, column 1: unexpected `ä`, expected {words}\nä\n^");
    assert_eq!(report!(spaced, "ä"), expected);
    let expected = r#"line 1, column 9: unexpected `\x1b`, expected `\r\n`
say "\tä"\x1b[2J\xe2\x80\xae\xff
         ^~~~"#;
    let input = ["say \"\tä\"\x1b[2J\u{202e}".as_bytes(), b"\xff"].concat();
    assert_eq!(report!(spaced, &input), expected);
    assert!(report!(spaced, "led \nset").ends_with("led \\n\n    ^~"));
}

#[test]
fn a_long_line_is_shown_in_part() {
    let half = "é".repeat(5000);
    let report = report!(spaced, &format!("say \"{half}\"?{half}"));
    let [message, line, caret] = report.lines().collect::<Vec<_>>()[..] else {
        panic!("{report}");
    };
    assert!(message.starts_with("line 1, column 5007:"), "{message}");
    assert!(line.starts_with("...é") && line.ends_with("é...") && line.len() < 200);
    assert_eq!(line.chars().nth(caret.len() - 1), Some('?'));
}

#[test]
fn skipped_text_is_left_out() {
    for (input, expected) in [
        ("let x /* y */ 1", "unexpected `1`, expected `=`"),
        ("let", "unexpected end of input, expected name"),
        (
            "print",
            "unexpected end of input, expected `(`, name or number",
        ),
        ("print (1 ;", "unexpected `;`, expected `)`, `*` or `+`"),
        (
            "printer;",
            "unexpected `printer`, expected `let`, `print` or end of input",
        ),
        ("let let = 1;", "unexpected ` `, expected more of name"),
        (
            "print 1 /* a",
            "unexpected end of input, expected more of blank",
        ),
    ] {
        assert_eq!(message!(script, input), expected, "{input}");
    }
}

#[test]
fn completions_finish_or_follow_the_prefix() {
    for (prefix, expected) in [
        ("se", "`set`@0 `setup`@0"),
        ("set", "`setup`@0"),
        ("led ", "`off`@4 `on`@4 number@4"),
        ("led O", "`off`@4 `on`@4"),
        ("led on", ""),
        ("led 1", "number@4"),
        ("say \"\"", "`\\r\\n`@6"),
        ("lex", ""),
    ] {
        assert_eq!(listed(spaced::completions(prefix)), expected, "{prefix}");
    }
    for (prefix, expected) in [
        ("let", ""),
        ("let ", "name@4"),
        ("print", "`(`@5 number@5"),
        ("print a", "name@6 `*`@7 `+`@7 `;`@7"),
        ("let let", "name@4"),
        ("print /* a", ""),
    ] {
        assert_eq!(listed(script::completions(prefix)), expected, "{prefix}");
    }
    let number = spaced::completions("led ").last().unwrap();
    assert!(number.is_rule() && !number.is_literal());
    assert_eq!(format!("{number:8}|"), "number  |");
}

#[test]
fn which_rules_go_by_their_name() {
    cfg_grammar! {
        #[allow(deprecated)]
        grammar kinds {
            all -> state | rate | small | digit+ | ['x'..='z' | 'é'..='ü' | '_'] | ['+' | '-'] | ":" [^ ':'];
            pub state -> "on" | "off";
            pub rate -> "rate " digit+;
            small: i8 -> "#"? digit{1,2};
            digit -> ['0'..='9'];
        }
    }
    let words =
        "`+`@0 `-`@0 `:`@0 `off`@0 `on`@0 `rate `@0 digit@0 small@0 '_' | 'x'..'z' | 'é'..'ü'@0";
    assert_eq!(listed(kinds::completions("")), words);
    assert_eq!(listed(kinds::completions(":")), "any character but ':'@1");
}

#[test]
fn abnf_has_words_too() {
    cfg_grammar! {
        #[abnf("examples/uri.abnf", keep = ["scheme", "port"])]
        grammar uri;
        #[abnf("tests/abnf/grammars/pitfalls.abnf", start = "switch")]
        grammar switch;
    }
    assert_eq!(message!(uri, "1"), "unexpected `1`, expected scheme");
    let in_port = "unexpected `x`, expected `#`, `/`, `?`, more of port or end of input";
    assert_eq!(message!(uri, "a://[::]:1x"), in_port);
    assert_eq!(
        message!(switch, "OX"),
        "unexpected `OX`, expected `off` or `on`"
    );
    assert_eq!(uri::Rule::Port.doc(), "");
}

#[test]
fn counts_and_their_fields_are_bytes_among_words() {
    cfg_grammar! {
        grammar modem {
            line -> "+IPD," ("none" | n:@decimal(digit{1,4}) ":" byte{n}) "OK" | "=" @hex(digit+);
            digit -> ['0'..='9'];
            byte -> [0x00..=0xff];
        }
    }
    for (input, expected) in [
        ("+IPD,x", "unexpected `x`, expected `none` or '0'..'9'"),
        ("+IPD,1x", "unexpected `x`, expected `:` or '0'..'9'"),
        ("+IPD,2:O", "unexpected end of input, expected any byte"),
        ("+IPD,2:\0\0Ox", "unexpected `Ox`, expected `OK`"),
        ("=x", "unexpected `x`, expected number"),
    ] {
        assert_eq!(message!(modem, input), expected);
    }
    assert_eq!(modem::completions("+IPD,2:O").count(), 256);
    assert_eq!(listed(modem::completions("+IPD,0:O")), "`OK`@7");
}

#[test]
fn words_need_no_chart_where_json_has_none() {
    let completions = cfg_suite::json::completions("[tr");
    assert!(size_of_val(&completions) <= cfg_suite::json::RAM_BYTES + 96);
    assert_eq!(listed(completions), "`true`@1");
}

#[test]
fn only_grammars_with_types_skipping_or_tokens_are_warned_of_ambiguity() {
    let warns = |grammar: &str| {
        let expansion = cfg_compiler::expand(format!("runtime; {grammar}").parse().unwrap());
        let expansion = expansion.to_string();
        assert!(!expansion.contains("compile_error"), "{grammar}");
        expansion.contains("is ambiguous")
    };
    assert!(!warns("grammar g { e -> e '-' e | '1'; }"));
    assert!(warns("grammar g { e -> e '-' e | n; #[token] n -> '1'; }"));
    assert!(warns(
        "#[skip(b)] grammar g { e -> e '-' e | '1'; b -> ' '; }"
    ));
    assert!(warns("grammar g { e: u8 -> 'a' => { 1 } | 'a' => { 2 }; }"));
    assert!(!warns(
        "grammar g { e: u8 -> '1' => { 1 } > a:e '-' b:e => { a - b }; }"
    ));
    for allow in ["#[allow(deprecated)]", "#[allow(warnings)]"] {
        let rules = "e -> e '-' e | n; #[token] n -> '1';";
        assert!(!warns(&format!("{allow} grammar g {{ {rules} }}")));
        assert!(!warns(&format!("grammar g {{ {allow} {rules} }}")));
    }
}

#[test]
fn any_error_goes_with_any_input() {
    cfg_grammar! { #[capacity(2)] grammar nested { s -> "(" s ")" | "a"; } }
    let full = "line 1, column 3: out of capacity at byte 2\n((((a))))\n  ^";
    assert_eq!(report!(nested, "((((a))))"), full);

    let errors = ["led ox", "led", "ä", "say \"a\"\r"].map(|it| spaced::check(it).unwrap_err());
    let inputs: [&[u8]; 6] = [
        b"",
        b"\n",
        b"\xa4\xc3",
        b"xxxxxx",
        b"\xf0\x9f\x98",
        b"led \xff\xff",
    ];
    for (error, input) in errors.iter().flat_map(|error| inputs.map(|it| (error, it))) {
        let reports = [
            spaced::report(input, error).to_string(),
            script::report(input, error).to_string(),
        ];
        for report in reports {
            assert_eq!(report.lines().count(), 3, "{report}");
            assert!(
                report.contains("expected") && report.contains('^'),
                "{report}"
            );
        }
    }
}

#[test]
fn a_grammar_over_budget_speaks_of_bytes() {
    // Every byte is told from every other, so none is left for probes.
    let bytes: String = (0..=255)
        .map(|byte| format!("| {byte:#x} {byte:#x}"))
        .collect();
    let reading = cfg_compiler::syntax::inline::read(&format!("s -> \"=ok\" {bytes};"));
    let budget = cfg_tool::engine::Budget::NORMAL;
    let reporter =
        cfg_tool::engine::words::Reporter::new(&reading.grammar, &reading.semantics, 64, budget)
            .unwrap();
    assert!(!reporter.has_words());
    assert_eq!(
        listed(reporter.completions(b"=").into_iter()),
        "`=`@1 `o`@1"
    );
    let checker = cfg_tool::engine::Checker::new(&reading.into_grammar().unwrap(), budget).unwrap();
    let report = reporter.report(
        "=ä".as_bytes(),
        &checker.check("=ä".as_bytes(), 64).unwrap_err(),
    );
    assert_eq!(
        report,
        "line 1, column 2: unexpected `ä`, expected '=' or 'o'\n=ä\n ^"
    );
}

#[test]
fn a_rule_has_its_doc_comment() {
    const HELP: &str = spaced::Rule::Led.doc();
    assert_eq!(HELP, "Switches the light.\n\nA number dims it.");
    assert_eq!(spaced::Rule::Say.doc(), "");
}
