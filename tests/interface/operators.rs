//! `&`, `-`, `!`, levels of precedence, tokens, keywords and skipping.

use crate::support::{TELEMETRY, fault, nested, strings, verdict};
use cfg_compiler::syntax::inline;
use cfg_runtime::{ErrorKind, cfg_grammar};
use cfg_suite::{arithmetic, json};
use cfg_tool::engine::{Budget, Checker, TreeBuilder};

cfg_grammar! {
    grammar setting {
        setting  -> name "=" (flag | name);
        pub flag -> "on" | "off";
        pub name -> ['a'..='z']+ - flag;
    }

    #[skip(blank)]
    grammar copy {
        command          -> "copy" name name;
        #[word] pub name -> ['a'..='z']+;
        blank            -> " "+;
    }

    grammar comments {
        text        -> (comment | ['a'..='z'])*;
        pub comment -> "/*" (!"*/" [0x00..=0xff])* "*/";
    }

    grammar nested_comments {
        text    -> comment*;
        comment -> "(*" (comment | !"(*" !"*)" [0x00..=0xff])* "*)";
    }

    grammar even {
        even  -> pairs & ([0x00..=0xff]{4})*;
        pairs -> ("a" pairs "b")?;
    }

    #[spans]
    #[skip(blank)]
    grammar dangling {
        statement -> "if" statement ("else" statement | !"else") | name;
        #[word] name -> ['a'..='z']+;
        blank -> " ";
    }

    #[capacity(32)]
    grammar flat {
        expr -> number | "(" expr ")" > expr ['*' | '/'] expr > expr ['+' | '-'] expr;
        number -> ['0'..='9']+;
    }
}

const SCRIPT: &str = r#"
    program       -> statement*;
    statement     -> define | assign | print | branch | repeat | block;
    block         -> "{" statement* "}";
    pub define    -> "let" name "=" expr ";";
    pub assign    -> name "=" expr ";";
    pub print     -> "print" expr ";";
    pub branch    -> "if" expr block ("else" block)?;
    pub repeat    -> "while" expr block;
    expr          -> number | name | "(" expr ")" > "-" expr > expr ("*" | "/") expr
                     > expr ("+" | "-") expr > expr ("<" | "==") expr;
    #[word] pub name -> ['a'..='z' | '_'] ['a'..='z' | '0'..='9' | '_']*;
    #[token] pub number -> ['0'..='9']+;
    blank         -> [' ' | '\n'] | "//" [^ '\n']*;
"#;

/// The outline of the only tree of `input`, or the offset of its error. `blank` is skipped.
fn outline(rules: &str, inputs: &[&str]) -> Vec<Result<String, usize>> {
    let grammar = inline::read_skipping(rules, "blank")
        .into_grammar()
        .unwrap();
    let builder = TreeBuilder::new(&grammar, Budget::NORMAL).unwrap();
    let outline = |input: &&str| {
        let tree = builder.parse(input.as_bytes(), 1 << 14, 64);
        let tree = tree.map_err(|error| error.offset())?;
        assert!(!tree.is_ambiguous, "{input}");
        let nodes = tree.nodes[1..].iter();
        let nodes =
            nodes.map(|it| format!("{}[{}]", grammar[it.rule].name, &input[it.span.clone()]));
        Ok(nodes.collect::<Vec<_>>().join(" "))
    };
    inputs.iter().map(outline).collect()
}

fn refusal(rules: &str) -> String {
    let errors = inline::read(rules).into_grammar().unwrap_err();
    errors.iter().map(|it| it.message.clone()).collect()
}

#[test]
fn a_name_is_any_word_but_on_or_off() {
    let mut parser = setting::Parser::<64>::new();
    for (input, value) in [("once=on", "flag"), ("fan=off", "flag"), ("o=offs", "name")] {
        let tree = parser.parse(input).unwrap();
        assert_eq!(tree.root().children().last().unwrap().rule().name(), value);
        assert!(!tree.is_ambiguous());
    }
    let error = setting::check("on=off").unwrap_err();
    assert_eq!(error.offset(), 2);
    assert!(error.expected().iter().eq(b'a'..=b'z'));
}

#[test]
fn words_do_not_split_or_run_together() {
    assert!(verdict(copy::check(" copy a  copyb ")));
    assert_eq!(fault(copy::check("copy ab")), (ErrorKind::UnexpectedEnd, 7));
    assert_eq!(
        fault(copy::check("copya b")),
        (ErrorKind::UnexpectedByte, 4)
    );
    assert_eq!(
        fault(copy::check("copy copy b")),
        (ErrorKind::UnexpectedByte, 9)
    );
}

#[test]
fn a_comment_ends_at_its_first_terminator() {
    let mut parser = comments::Parser::<64>::new();
    let tree = parser.parse("/*a*/x/*b*/").unwrap();
    assert!(tree.root().children().map(|it| it.span()).eq([0..5, 6..11]));
    assert!(!tree.is_ambiguous());
    assert_eq!(
        fault(comments::check("/*a*/?*/")),
        (ErrorKind::UnexpectedByte, 5)
    );
}

#[test]
fn comments_nest_in_little_ram() {
    const { assert!(nested_comments::RAM_BYTES <= 128) };
    assert!(verdict(nested_comments::check(
        "(*a(*b*)c*)".repeat(10_000)
    )));
    assert!(verdict(nested_comments::check(nested(
        "(*(", "a", "**)", 60
    ))));
    assert!(!verdict(nested_comments::check("(*(*a*)")));
}

#[test]
fn a_rule_that_nests_can_be_intersected() {
    for input in strings("ab", 12) {
        let half = input.len() / 2;
        let expected = half % 2 == 0 && input == nested("a", "", "b", half);
        assert_eq!(verdict(even::check(&input)), expected, "{input}");
    }
    let error = even::check("aaab").unwrap_err();
    assert_eq!(error.offset(), 3);
    assert!(error.expected().iter().eq([b'a']));
}

#[test]
fn an_else_binds_to_the_nearest_if() {
    let mut parser = dangling::Parser::<2048>::new();
    let tree = parser.parse("if if a  else elsewhere").unwrap();
    let spans = tree.root().descendants().map(|it| it.span());
    assert!(spans.eq([0..23, 3..23, 6..7, 14..23]));
    assert!(!tree.is_ambiguous());

    let mut table = dangling::SpanTable::new();
    table.fill("if a else b").unwrap();
    assert!(table.derives(dangling::Rule::Statement, 0..4));
    assert!(!table.derives(dangling::Rule::Statement, 5..9));
}

#[test]
fn levels_cost_what_layers_do() {
    assert_eq!(flat::RAM_BYTES, arithmetic::RAM_BYTES);
    assert_eq!(flat::TABLE_BYTES, arithmetic::TABLE_BYTES);
}

#[test]
fn skipping_costs_what_spacing_by_hand_does() {
    let rules = r#"
        text    -> value;
        value   -> object | array | string | number | "true" | "false" | "null";
        object  -> "{" (string ":" value ("," string ":" value)*)? "}";
        array   -> "[" (value ("," value)*)? "]";
        #[token] string -> '"' ([^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape)* '"';
        escape  -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex{4};
        #[token] number -> "-"? ("0" | ['1'..='9'] digit*) ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        digit   -> ['0'..='9'];
        hex     -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        blank   -> [' ' | '\t' | '\n' | '\r']+;
    "#;
    let grammar = inline::read_skipping(rules, "blank")
        .into_grammar()
        .unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    assert_eq!(checker.check(TELEMETRY.as_bytes(), 32), Ok(()));
    assert_eq!(checker.table_bytes(), json::TABLE_BYTES);
    assert_eq!(
        checker.ram_bytes_with(32, size_of::<usize>()),
        json::RAM_BYTES
    );
}

#[test]
fn a_script_has_the_intended_trees_and_needs_no_chart() {
    let inputs = [
        "// print 6;",
        "letter = 1;",
        " print(er) ; ",
        "printer;",
        "let if = 1;",
    ];
    let expected = [
        Ok(""),
        Ok("assign[letter = 1;] name[letter] number[1]"),
        Ok("print[print(er) ;] name[er]"),
        Err(7),
        Err(6),
    ];
    assert_eq!(
        outline(SCRIPT, &inputs),
        expected.map(|it| it.map(String::from))
    );
    let grammar = inline::read_skipping(SCRIPT, "blank")
        .into_grammar()
        .unwrap();
    let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
    assert_eq!(checker.scratch_bytes(16), 0);
    assert!(checker.ram_bytes(16) <= 64 && checker.table_bytes() <= 10 * 1024);
}

#[test]
fn operands_are_found_inside_groups_and_behind_options() {
    let rules = r#"
        top -> e;
        pub e -> ['0'..='9'] > e ("*" e | "!") > "~" e ";"? > (e "+" e | "+" e);
        blank -> " ";
    "#;
    let expected = [
        "e[1*2!] e[1*2] e[1] e[2]",
        "e[~1*2 + 3] e[~1*2] e[1*2] e[1] e[2] e[3]",
        "e[+1+2] e[+1] e[1] e[2]",
    ];
    let outlines = outline(rules, &["1*2!", "~1*2 + 3", "+1+2"]);
    assert_eq!(outlines, expected.map(|it| Ok(it.to_owned())));
}

#[test]
fn nothing_is_skipped_inside_a_number_or_before_a_field() {
    let rules = r#"
        list -> item+;
        pub item -> "x" n:@decimal(['0'..='9']{1,2}) ":" [0x00..=0xff]{n} tail;
        pub tail -> "!"?;
        blank -> " ";
    "#;
    let outlines = outline(rules, &[" x 2 :  x1:  ! ", "x1 0:", "x1: a"]);
    let first = "item[x 2 :  ] tail[] item[x1:  !] tail[!]";
    assert_eq!(outlines, [Ok(first.to_owned()), Err(3), Err(4)]);
}

#[test]
fn what_cannot_be_compiled_away_is_refused_by_name() {
    for (rules, expected) in [
        (
            r#"s -> "a"* - p; p -> "(" q ")"; q -> p?;"#,
            "nests: `p` → `q` → `p`",
        ),
        (r#"s -> !s "a";"#, "nests: `s` → `s`"),
        (
            r#"s -> w; #[word] w -> "(" w? ")";"#,
            "`w` cannot be the `#[word]` rule",
        ),
        (r#"s -> "a"+ & "b"+;"#, "the language is empty"),
        (
            r#"s -> t "a"; #[token] t -> "a"+;"#,
            "the language is empty",
        ),
        (
            r#"s -> n:@decimal(t) ['0'..='9']{n}; #[token] t -> ['0'..='9']+;"#,
            "of `t` would have to look into a counted field",
        ),
        (
            r#"s -> "x" t; t -> c* - (c* "a" c{40}); c -> ['a' | 'b'];"#,
            "rule `t` is too large",
        ),
        (
            r#"s -> "x" t; t -> p & [0x00..=0xff]{0,999}; p -> ("(" p ")")*;"#,
            "rule `t` is too large",
        ),
    ] {
        let message = refusal(rules);
        assert!(message.contains(expected), "{rules}: {message}");
    }
}

#[test]
fn a_large_count_beside_an_operator_is_not_written_out() {
    let rules =
        r#"s -> !"b" ['a' | 'b']{1_000_000} ("," t){0,100_000}; #[token] t -> "c"+; blank -> " ";"#;
    let grammar = inline::read_skipping(rules, "blank")
        .into_grammar()
        .unwrap();
    let mut parts = 0;
    (grammar.rules.iter()).for_each(|rule| rule.body.walk(&mut |_| parts += 1));
    assert!(parts < 100, "{parts}");
}

#[test]
fn rules_that_recurse_at_one_end_are_regular() {
    let to_the_right = r#"even -> "" | "a" odd; odd -> "a" even;"#;
    let to_the_left = r#"even -> "" | odd "a"; odd -> even "a";"#;
    for parity in [to_the_right, to_the_left] {
        let rules = format!(r#"s -> ("a"* - even) ";" t "a"?; #[token] t -> even; {parity}"#);
        let grammar = inline::read(&rules).into_grammar().unwrap();
        let checker = Checker::new(&grammar, Budget::NORMAL).unwrap();
        for input in strings("a;", 7) {
            let (before, after) = input.split_once(';').unwrap_or_default();
            let expected = before.len() % 2 == 1 && !after.contains(';');
            assert_eq!(
                verdict(checker.check(input.as_bytes(), 8)),
                expected,
                "{input}"
            );
        }
    }
}
