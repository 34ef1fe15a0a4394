use crate::assert_reports;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::count::{Field, NumberId};
use cfg_compiler::grammar::form::Form;
use cfg_compiler::grammar::{Expr, Grammar, RuleId};
use cfg_compiler::syntax::inline::{read, read_skipping};
use cfg_compiler::syntax::limits;

fn grammar(text: &str) -> Grammar {
    read(text).into_grammar().unwrap()
}

/// The body of `s -> text;` as it is written.
fn body(text: &str) -> Expr {
    let reading = read(&format!("s -> {text};"));
    assert!(reading.diagnostics.is_empty(), "{}", reading.diagnostics);
    reading.grammar.rules[0].body.clone()
}

#[test]
fn spellings_of_one_thing_agree() {
    for (one, other) in [
        (r#""ab""#, r#"b"\x61b""#),
        (r#"'é'"#, r#"0xc3 0xa9"#),
        (r#""a1"i"#, r#"['a' | 'A'] '1'"#),
        (r#"r"\n""#, r#"'\\' 'n'"#),
        (r#"[^ b'\n']"#, r#"[0x00..=0x09 | 0x0b..=0xff]"#),
        (r#"[^ '\0'..='\u{10fffe}']"#, r#"'\u{10ffff}'"#),
        (r#"'a'? 'b'* 'c'+"#, r#"'a'{0,1} 'b'{0,} 'c'{1,}"#),
        (r#"'a' | 'b'"#, r#"'a'; r#s -> 'b'"#),
    ] {
        let rule = |body| grammar(&format!("s -> {body};"));
        assert_eq!(rule(one), rule(other), "{one}");
    }
}

#[test]
fn text_that_is_not_tokens_is_placed() {
    assert_reports(read("s -> 'a';\nt -> \"b;"), "2:6", "unclosed quote");
}

#[test]
fn groups_nest_up_to_the_limit() {
    let nested = |depth| format!("s -> {}'a'{};", "(".repeat(depth), ")*".repeat(depth));
    assert!(read(&nested(limits::GROUP_DEPTH)).diagnostics.is_empty());
    assert_reports(read(&nested(100_000)), "1:106", "groups may nest 100 deep");
}

#[test]
fn a_flood_of_operators_is_one_error() {
    let text = format!("s -> 'a'{};", "?".repeat(100_000));
    assert_reports(read(&text), "1:13", "at most 4 repetition operators");
}

#[test]
fn rules_are_limited() {
    let chain = |rules: usize, marker: &str| {
        let rule = |index| format!("{marker} r{index} -> r{} | 'a';\n", (index + 1) % rules);
        read(&(0..rules).map(rule).collect::<String>())
    };
    assert!(chain(limits::RULES, "").diagnostics.is_empty());
    assert_reports(chain(limits::RULES + 1, ""), "10001:2", "too many rules");
    assert!(chain(limits::SHOWN_RULES, "pub").diagnostics.is_empty());
    assert_reports(chain(5000, "pub"), "4097:5", "too many shown rules");
}

#[test]
fn symbols_are_limited() {
    let text = |length| read(&format!("s -> \"{}\";", "a".repeat(length)));
    assert!(text(limits::SYMBOLS).diagnostics.is_empty());
    assert_reports(text(limits::SYMBOLS + 1), "1:1", "may have 100000");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let reading = read(&format!("s -> {};", "missing ".repeat(50_000)));
    assert_eq!(reading.diagnostics.len(), limits::DIAGNOSTICS);
}

#[test]
fn operators_bind_as_documented() {
    for (bare, grouped) in [
        ("'a' 'b' - 'c' | 'd'", "(('a' 'b') - 'c') | 'd'"),
        ("'a' - 'b' & 'c' 'd'", "('a' - 'b') & ('c' 'd')"),
        ("!'a'* 'b'", "(!('a'*)) 'b'"),
        ("x:'a'+ 'b'", "(x:('a'+)) 'b'"),
        ("!!!'a' 'b'", "!'a' 'b'"),
    ] {
        assert_eq!(body(bare), body(grouped), "{bare}");
    }
    assert_ne!(body("'a' - 'b' - 'c'"), body("'a' - ('b' - 'c')"));
}

#[test]
fn right_holds_for_its_whole_level() {
    let Expr::Form(form) = body("'n' > s '^' s | #[right] s '@' s > s '+' s; s -> s '-' s") else {
        panic!("no levels");
    };
    let Form::Levels(_, precedences) = *form else {
        panic!("no levels");
    };
    let found: Vec<_> = precedences.iter().map(|it| (it.level, it.right)).collect();
    assert_eq!(
        found,
        [(0, false), (1, true), (1, true), (2, false), (2, false)]
    );
}

#[test]
fn a_counted_field_takes_the_class_of_a_later_rule() {
    let rules = "@be(b) n:@le(b) b{n * 2 - 1}; b -> c | '_'; c -> ['a'..='z']";
    let field = Field {
        item: ByteSet::range(b'a'..=b'z') | ByteSet::single(b'_'),
        rule: Some(cfg_compiler::grammar::RuleId(1)),
        number: NumberId(1),
        factor: 2,
        offset: -1,
    };
    assert_eq!(body(rules).parts()[2], Expr::Field(field));
}

#[test]
fn a_type_ends_at_its_rules_arrow() {
    for written in [
        "&'input [u8]",
        "Result<(u8, u8), ::core::fmt::Error>",
        "heapless::Vec<&'input str, 4>",
        "fn(u8) -> Option<u8>",
        "fn()",
        "&'static dyn Fn() -> u8",
        "<u8 as Add>::Output",
    ] {
        let reading = read(&format!("s: {written} -> t => {{ 0 }}; t -> 'a';"));
        assert!(reading.diagnostics.is_empty(), "{}", reading.diagnostics);
        let found = reading.semantics.typed[&RuleId(0)].value_type.to_string();
        assert_eq!(found.replace(' ', ""), written.replace(' ', ""));
    }
}

#[test]
fn attributes_of_rules_reach_the_model() {
    let rules =
        "/// Sets it.\n///\n/// Twice.\ns -> t w; #[token] t -> '1'; #[word] w -> 'a'; b -> ' ';";
    let reading = read_skipping(rules, "b");
    assert!(reading.diagnostics.is_empty(), "{}", reading.diagnostics);
    let grammar = reading.grammar;
    assert_eq!(grammar.rules[0].doc, "Sets it.\n\nTwice.");
    let tokens: Vec<bool> = grammar.rules.iter().map(|rule| rule.token).collect();
    assert_eq!(tokens, [false, true, true, true]);
    assert_eq!(
        (grammar.word, grammar.skip),
        (Some(RuleId(2)), Some(RuleId(3)))
    );
}

#[test]
fn each_mistake_is_one_error() {
    for (rules, place, words) in [
        ("s -> x:t\nt: u8 -> 'a';", "1:8", "missing `;`"),
        ("s -> x:t\nt -> 'a';", "1:8", "missing `;`"),
        ("s: -> 'a';", "1:4", "expected a type"),
        ("s -> 'a' => { 1 };", "1:13", "needs a type"),
        ("s: u8 -> 'a' => 1 | 2;", "1:17", "in braces"),
        ("s: u8 -> ('a' => { 1 });", "1:15", "move this group"),
        ("s: u8 -> 'a'; s: i8 -> 'b';", "1:15", "another type"),
        ("s -> ('a' > 'b');", "1:11", "levels divide a whole rule"),
        ("s -> 'a' #[right] 'b';", "1:10", "at the start of"),
        ("s -> !x:'a' 'b';", "1:7", "can never have a value"),
        ("s -> 'a' - (x:'b');", "1:13", "can never have a value"),
        ("s -> (x:'a'){0};", "1:7", "can never have a value"),
        ("s -> len:@be('a') 'a'{lem};", "1:23", "did you mean `len`"),
        ("s -> (n:@be('a'))? 'a'{n};", "1:24", "`n` is no count"),
        ("s -> (n:@be('a') | 'b') 'a'{n};", "1:29", "`n` is no count"),
        ("s -> n:@be('a') [^ 'a']{n};", "1:25", "counts bytes"),
        ("s -> n:@be('a') t{n};", "1:17", "undefined rule"),
        ("s -> @octal('1');", "1:6", "`@decimal(…)`"),
        ("#[word] s -> t; #[word] t -> 'a';", "1:19", "only one rule"),
    ] {
        assert_reports(read(rules), place, words);
    }
    let flood = format!("s -> 'a'{};", "-'b'".repeat(20_000));
    assert_reports(read(&flood), "1:409", "at most 100 of");
}

#[test]
fn likely_slips_are_warnings_that_can_be_allowed() {
    for (rules, place, words) in [
        ("s -> 'n' ** ',';", "1:10", "`(x (\",\" x)*)?`"),
        ("s -> 'n' ++ ',';", "1:10", "`x (\",\" x)*`"),
        ("s -> 'n'*? '>';", "1:9", "`(!\">\" x)* \">\"`"),
        ("s -> \"öffnen\"i;", "1:6", "['ö' | 'Ö']"),
        ("s -> d+; d -> ['0'..='9'];", "1:7", "blanks may stand"),
    ] {
        let read = |allow| read_skipping(&format!("{allow}{rules} b -> [' ']+;"), "b");
        assert!(!read("").diagnostics.has_errors());
        assert_reports(read(""), place, words);
        assert!(read("#[allow(unused)]").diagnostics.is_empty());
    }
    let sound = "s -> t+ ('a'*)? \"5 €\"i @hex(n); #[token] t -> n; n -> ['0'..='9']+; b -> ' ';";
    assert!(read_skipping(sound, "b").diagnostics.is_empty());
}
