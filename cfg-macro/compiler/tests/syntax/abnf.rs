use crate::assert_reports;
use cfg_compiler::grammar::Grammar;
use cfg_compiler::syntax::abnf::{self, Alphabet, Options};
use cfg_compiler::syntax::{Reading, inline};

fn read(bytes: impl AsRef<[u8]>) -> Reading {
    abnf::read(&[("a.abnf", bytes.as_ref())], &Options::default())
}

fn read_both(first: &str, second: &str) -> Reading {
    let files = [("a.abnf", first.as_bytes()), ("b.abnf", second.as_bytes())];
    abnf::read(&files, &Options::default())
}

fn grammar(bytes: impl AsRef<[u8]>) -> Grammar {
    read(bytes).into_grammar().unwrap()
}

#[track_caller]
fn assert_means(reading: Reading, rules: &str) {
    let expected = inline::read(rules).into_grammar().unwrap();
    assert_eq!(reading.into_grammar().unwrap(), expected);
}

#[test]
fn every_element_means_what_the_rfcs_say() {
    for (abnf, inline) in [
        (r#""aB" / %i"c" / %s"dE""#, r#""ab"i | "c"i | "dE""#),
        (r#"%S"a" %X41 """#, r#"'a' 'A' """#),
        ("%x0d.0A %d65-90 %b1010", r#""\r\n" ['A'..='Z'] '\n'"#),
        ("*%x61 1*%x62 *2%x63", "'a'* 'b'+ 'c'{0,2}"),
        ("2*3%x61 4%x62 [%x63]", "'a'{2,3} 'b'{4} 'c'?"),
        ("%x61 (%x62 / %x63 S)", "'a' ('b' | 'c' s)"),
        ("%x61\ns =/ %x62", "'a' | 'b'"),
        ("%x61 0<any> 0missing", r#"'a' "" """#),
        ("%xE9", "0xe9"),
        ("%xE9 %x100", "'é' 'Ā'"),
        ("%x80-7FFFFFFF", r"['\u{80}'..='\u{10ffff}']"),
    ] {
        assert_means(read(format!("s = {abnf}")), &format!("s -> {inline};"));
    }
}

#[test]
fn the_alphabet_can_be_chosen() {
    let read_as = |alphabet, text: &str| {
        let options = Options {
            alphabet: Some(alphabet),
            ..Options::default()
        };
        abnf::read(&[("a.abnf", text.as_bytes())], &options)
    };
    assert_means(read_as(Alphabet::Unicode, "s = %xE9"), "s -> 'é';");
    let wide = read_as(Alphabet::Bytes, "s = %x5D-10FFFF");
    assert_means(wide, "s -> [0x5d..=0xff];");
    let beyond = read_as(Alphabet::Bytes, "s = %x100");
    assert_reports(beyond, "a.abnf:1:1", "a value that no input can hold");
}

#[test]
fn each_file_has_its_own_alphabet() {
    let reading = read_both("s = %xE9 t\nt =/ %xE4", "t = %xE9 / %x100");
    let alphabets: Vec<_> = reading.files.iter().map(|file| file.alphabet).collect();
    assert_eq!(alphabets, [Alphabet::Bytes, Alphabet::Unicode]);
    assert_means(reading, "s -> 0xe9 t; t -> 'é' | 'Ā' | 0xe4;");
}

#[test]
fn an_octet_has_eight_bits_unless_unicode_is_asked_for() {
    let wide = "m = 2OCTET\nunused = %x100";
    let rules = |octet| format!("m -> OCTET{{2}}; unused -> 'Ā'; OCTET -> {octet};");
    assert_means(read(wide), &rules("[0x00..=0xff]"));
    let copied = read(format!("{wide}\nOCTET = %x00-FF"));
    assert_means(copied, &rules("[0x00..=0xff]"));
    let options = Options {
        alphabet: Some(Alphabet::Unicode),
        ..Options::default()
    };
    let asked = abnf::read(&[("a.abnf", wide.as_bytes())], &options);
    assert_means(asked, &rules(r"['\0'..='\u{ff}']"));
}

#[test]
fn huge_numbers_matter_only_where_they_are_needed() {
    for huge in ["%x0-7FFFFFFFFFFFFFFF", "%x110000", "*99999999999%x61"] {
        let unused = grammar(format!("op = %x80-FF\nlen = {huge}"));
        assert_eq!(unused.rules[0], grammar("op = %x80-FF").rules[0]);
        let needed = read(format!("op = len\nlen = {huge}"));
        assert_reports(needed, "a.abnf:2:7", "");
    }
}

#[test]
fn a_repeat_goes_before_its_element() {
    for (body, column) in [
        ("ALPHA* DIGIT", 11),
        ("ALPHA*", 11),
        ("(ALPHA*) DIGIT", 12),
        ("ALPHA* / DIGIT", 11),
        ("(ALPHA)1* DIGIT", 13),
        ("\"a\"3 DIGIT", 9),
        ("%x41*\n DIGIT", 10),
        ("ALPHA+ DIGIT", 11),
    ] {
        let reading = read(format!("id = {body}"));
        assert!(reading.diagnostics.has_errors(), "{body}");
        let place = format!("a.abnf:1:{column}");
        assert_reports(reading, &place, "the repeat goes before its element");
    }
    for (loose, tight, column) in [
        ("ALPHA 1* DIGIT", "ALPHA 1*DIGIT", 12),
        ("ALPHA * DIGIT", "ALPHA *DIGIT", 12),
        ("ALPHA/2 DIGIT", "ALPHA/2DIGIT", 12),
        ("(* DIGIT)", "(*DIGIT)", 7),
    ] {
        let [loose, tight] = [loose, tight].map(|body| format!("id = {body}"));
        assert_eq!(grammar(&loose), grammar(tight));
        assert_reports(read(loose), &format!("a.abnf:1:{column}"), "no blank");
    }
    assert!(read("id = ALPHA*DIGIT").diagnostics.is_empty());
}

#[test]
fn an_extension_without_a_name_adds_to_the_rule_above() {
    assert_means(
        read("s = %x61\n  =/ %x62\n=/ %x63"),
        "s -> 'a' | 'b' | 'c';",
    );
    let after_a_name = read("s = %x61\n    t\n  =/ %x62\nt = %x63");
    assert_means(after_a_name, "s -> 'a' t | 'b'; t -> 'c';");
    let named_above = read("s = t\nt = %x61\ns\n  =/ %x62");
    assert_means(named_above, "s -> t | 'b'; t -> 'a';");
    assert_reports(read("=/ %x61"), "a.abnf:1:1", "expected a rule");
}

#[test]
fn an_undefined_name_is_one_error_and_a_flood_is_counted() {
    assert_reports(read("s = b b t\nt = B"), "a.abnf:1:5", "undefined rule `b`");
    let names: String = (0..250).map(|number| format!(" r{number}")).collect();
    let flood = read(format!("s ={names}")).diagnostics;
    assert_eq!(flood.len(), 100);
    assert!(flood[99].message.starts_with("151 more errors"), "{flood}");
}

#[test]
fn a_whole_rfc_is_one_error() {
    const SECTION: &str = "\
3.1.  Lists

   A list holds items, as the next rule shows.  Senders MUST NOT
   leave an item out (see Section 4).

      list = item *(\",\" item)

         Note: an item is a number, and never a list.

";
    for sections in [1, 200] {
        let words = "the rules must be taken out of the prose";
        assert_reports(read(SECTION.repeat(sections)), "a.abnf:3:4", words);
    }
    let unindented = read("s = t\nt t u\nt = u\nu u t\nu = %x61");
    assert_eq!(unindented.diagnostics.len(), 2);
}

#[test]
fn core_rules_are_there_when_used_and_give_way() {
    assert_means(read("s = digit"), "s -> DIGIT; DIGIT -> ['0'..='9'];");
    assert_means(read("s = SP\nsp = %x5F"), "s -> sp; sp -> '_';");
    assert_means(read("s = SP\nSP =/ %x5F"), "s -> SP; SP -> ' ' | '_';");
    assert_means(read("s = SP\nSP = <see RFC 5234>"), "s -> SP; SP -> ' ';");
}

const PLAIN: &str = "list = item\n  *(\",\" item) ; café\nitem = 1*DIGIT\n  / \"[\" list \"]\"\n";

#[test]
fn files_read_the_same_however_they_were_saved() {
    let crlf = PLAIN.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let utf32 = marked.chars().flat_map(|one| u32::from(one).to_le_bytes());
    let saved: [Vec<u8>; 13] = [
        crlf.clone().into(),
        PLAIN.replace('\n', "\r").into(),
        PLAIN.trim_end().into(),
        format!("   {}", PLAIN.replace('\n', "\n   ")).into(),
        PLAIN.replace("  ", "\t").into(),
        PLAIN.replace(' ', "\u{a0}").into(),
        format!("{crlf}\x1a").into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        utf32.collect(),
        PLAIN.chars().map(|latin1| latin1 as u8).collect(),
    ];
    for bytes in saved {
        assert_eq!(grammar(&bytes), grammar(PLAIN), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_page_may_break_anywhere() {
    const BREAK: &str = "\n\nAuthor, et al.      Standards Track      [Page 12]\n\x0c\n\
                         RFC 9999         Lists of Items        January 2005\n\n";
    for (offset, _) in PLAIN.match_indices('\n') {
        let pasted = format!("{}{BREAK}{}", &PLAIN[..offset], &PLAIN[offset..]);
        assert_eq!(grammar(pasted), grammar(PLAIN));
    }
    let draft = "s = %x61\nInternet-Draft    Lists    May 2020\n  %x62";
    assert_means(read(draft), "s -> \"ab\";");
    assert_means(read("s = %x61\n  %x62 ; see [Page 3]"), "s -> \"ab\";");
}

#[test]
fn a_rule_may_be_repeated_word_for_word() {
    assert_means(read("s = %x61\n\ns =   %x61 ; again"), "s -> 'a';");
}

#[test]
fn gaps_matter_only_where_they_are_needed() {
    let unneeded = read("s = %x61\nt = <long\n  words> missing\nu =/ s");
    assert!(unneeded.diagnostics.is_empty(), "{}", unneeded.diagnostics);
    assert_reports(read("s = t\nt = <words>"), "a.abnf:2:5", "prose");
    assert_reports(read("s = DIGT"), "a.abnf:1:5", "did you mean `DIGIT`?");
    assert_reports(read("s = t\nt =/ %x61"), "a.abnf:2:1", "no file defines");
}

#[test]
fn one_file_borrows_from_another() {
    let missing = read_both("s = port", "port = %x31");
    assert_means(missing, "s -> port; port -> '1';");
    let prose = read_both("s = port\nport = <see RFC 3986>", "port = %x31");
    assert_means(prose, "s -> port; port -> '1';");
    let extended = read_both("s = port\nport =/ %x32", "port = %x31");
    assert_means(extended, "s -> port; port -> '1' | '2';");
    let renamed = read_both("Host = h %x3A\nh = <host, see [URI]>", "host = %x61");
    assert_means(renamed, "Host -> h ':'; h -> host; host -> 'a';");
    assert_reports(read_both("s = t", "\nt = u"), "b.abnf:2:5", "undefined");
}

#[test]
fn each_mistake_is_one_error_with_its_place() {
    for (text, place, words) in [
        ("", "1:1", "holds no rule"),
        ("s = “a”", "1:5", "curly quote “ (U+201C)"),
        ("s = \"a”", "1:5", "curly quote ” (U+201D)"),
        ("s = %x30–39", "1:5", "dash – (U+2013)"),
        ("s = \"é\"", "1:5", "write 'é' as `%xC3.A9`, or as `%xE9`"),
        ("s = \"OK\" 0x0D", "1:11", "write `%x0D`"),
        ("s = \"a\nt = s", "1:5", "no closing `\"`"),
        ("s = <a\nt = \">\"", "1:5", "no closing `>`"),
        ("s = (\"a\"]", "1:5", "no closing `)`"),
        ("s = \"a\")", "1:8", "closes nothing"),
        ("s = \"a\" /", "1:9", "after this"),
        ("s = \"a\" | \"b\"", "1:9", "with `/`"),
        ("s = 1#s", "1:6", "HTTP's list"),
        ("s = 5*2\"a\"", "1:5", "`2*5`"),
        ("s = 99999999999\"a\"", "1:5", "at most 1000000000"),
        ("s = %x39-30", "1:5", "reversed"),
        ("s = %d4F", "1:5", "in base 10"),
        ("s = %x110000", "1:5", "last code point"),
        ("s = %xFFFFFFFFF", "1:5", "too large"),
        ("s = \"a\" t = \"b\"", "1:11", "line of its own"),
        ("s = \"a\"\r\nS = \"b\"", "2:1", "already defined"),
        ("s = \"a\"\nSome words\nand more", "2:1", "expected a rule"),
        ("my_rule = \"a\"", "1:3", "no `_`"),
        ("s = \"a\" s", "1:1", "the language is empty"),
    ] {
        assert_reports(read(text), &format!("a.abnf:{place}"), words);
    }
    assert_reports(read(b"s = \x93a\x94"), "a.abnf:1:5", "curly quote “");
    let deep = format!("s = {}", "(".repeat(100_000));
    assert_reports(read(deep), "a.abnf:1:105", "groups may nest 100 deep");
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let reading = read("s = t u v\nt = 'a'\nu = %x\n");
    let places = reading.diagnostics.iter().map(|one| one.place.to_string());
    let places: Vec<String> = places.collect();
    assert_eq!(places, ["a.abnf:2:5", "a.abnf:3:5", "a.abnf:1:9"]);
}
