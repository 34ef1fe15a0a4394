use crate::assert_reports;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::syntax::inline::read;
use cfg_compiler::syntax::limits;

fn grammar(text: &str) -> Grammar {
    read(text).into_grammar().unwrap()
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
