//! The corners of the inline notation, through the macro.

use cfg_runtime::cfg_grammar;

#[test]
fn a_class_of_characters_is_exactly_their_utf8() {
    cfg_grammar! {
        grammar listed { s -> ['a' | 0x00 | 'é'..='\u{10400}']; }
        grammar negated { s -> [^ 'a' | 0x00 | 'é'..='\u{10400}']; }
    }
    for character in char::MIN..=char::MAX {
        let member = matches!(character, 'a' | '\0' | 'é'..='\u{10400}');
        let text = character.encode_utf8(&mut [0; 4]).to_owned();
        assert_eq!(listed::check(&text).is_ok(), member, "{character:?}");
        assert_eq!(negated::check(&text).is_ok(), !member, "{character:?}");
    }
    let overlong = b"\xc0\x81";
    let surrogate = b"\xed\xa0\x80";
    let past_the_last = b"\xf4\x90\x80\x80";
    for invalid in [&overlong[..], surrogate, past_the_last, b"\xc3", b"\x80"] {
        assert!(listed::check(invalid).is_err() && negated::check(invalid).is_err());
    }
}

#[test]
fn bytes_need_not_be_text() {
    cfg_grammar! {
        grammar frame { frame -> b"\x7e\x01" [^ b'\x7e']* 0x7e; }
    }
    assert!(frame::check(b"\x7e\x01\xff\x00\x7e").is_ok());
    assert_eq!(frame::check(b"\x7e\x01\x7e\x7e").unwrap_err().offset(), 3);
}

#[test]
fn only_ascii_letters_ignore_case() {
    cfg_grammar! {
        #[allow(deprecated)]
        grammar word { word -> "Café["i; }
    }
    assert!(word::check("cAFé[").is_ok());
    assert!(word::check("CAFÉ[").is_err());
    assert!(word::check("café{").is_err());
}

#[test]
fn any_identifier_names_a_rule() {
    cfg_grammar! {
        grammar keywords {
            pub -> self r#type _ grammar;
            pub self -> "a";
            pub type -> "b";
            _ -> "c";
            pub grammar -> "d";
        }
    }
    use keywords::Rule;
    assert!(keywords::check("abcd").is_ok());
    let names = [Rule::Pub, Rule::Self_, Rule::Type, Rule::Grammar].map(|rule| rule.name());
    assert_eq!(names, ["pub", "self", "type", "grammar"]);
}

#[test]
fn fragments_of_other_macros_keep_their_meaning() {
    macro_rules! list {
        ($(#[$meta:meta])* $vis:vis $name:ident, $shown:vis, $item:expr, $marks:pat, $most:literal) => {
            cfg_grammar! {
                $(#[$meta])*
                $vis grammar $name {
                    list -> item ([$marks] item){0,$most};
                    $shown item -> $item "!";
                }
            }
        };
    }
    list!(#[capacity(9)] pub(crate) shown, pub, "a" | "b", ','..='.' | ';', 2);
    list!(hidden, , "a", ',', 1);
    assert_eq!(shown::CAPACITY, 9);
    assert_eq!(shown::Rule::Item.name(), "item");
    assert!(shown::check("a!-b!;a!").is_ok());
    assert!(shown::check("a").is_err());
    assert!(hidden::check("a!,a!").is_ok());
    assert!(hidden::check("a!,a!,a!").is_err());
}

#[test]
fn a_grammar_that_is_configured_out_reports_nothing() {
    cfg_grammar! {
        #[cfg(not(test))]
        #[abnf("absent.abnf")]
        grammar either;
        #[cfg(test)]
        grammar either { s -> "a"; }
    }
    assert!(either::check("a").is_ok());
}
