//! What a label gives, wherever it stands.

use cfg_runtime::cfg_grammar;

#[test]
fn optional_labels_on_one_rule_are_told_apart() {
    cfg_grammar! {
        grammar fields {
            s: (u8, Option<u8>, Option<u8>, u8, Option<u8>, u8)
                -> a:n "," b:n? "," c:n? "," n "," d:n ("," e:n)? ";" f:n => { (a, b, c, d, e, f) };
            n: u8 -> ['0'..='9'];
        }
    }
    assert_eq!(
        fields::parse("1,,3,0,4;6"),
        Ok((1, None, Some(3), 4, None, 6))
    );
    assert_eq!(
        fields::parse("1,2,,0,4,5;6"),
        Ok((1, Some(2), None, 4, Some(5), 6))
    );
}

#[test]
fn a_label_in_one_branch_is_an_option() {
    cfg_grammar! {
        grammar signed {
            s: (Option<u8>, Option<u8>, Option<u8>) -> (a:n | "-" b:n | c:m) => { (a, b, c) };
            n: u8 -> ['0'..='9'];
            m: u8 -> "#" n;
        }
    }
    assert_eq!(signed::parse("1"), Ok((Some(1), None, None)));
    assert_eq!(signed::parse("-2"), Ok((None, Some(2), None)));
    assert_eq!(signed::parse("#3"), Ok((None, None, Some(3))));
}

#[test]
fn iterators_go_both_ways_and_side_by_side() {
    cfg_grammar! {
        grammar ends {
            s: Vec<u8> -> first:n ":" rest:n* ":" last:n => {
                let mut all = vec![first, last, rest.len() as u8];
                all.extend([rest.next(), rest.next_back(), rest.next()].into_iter().flatten());
                all.extend(rest.rev());
                all
            };
            n: u8 -> ['0'..='9'];
        }
        grammar pairs {
            s: Vec<(char, char)> -> (keys:c "=" values:c ";")* => { keys.zip(values).collect() };
            c: char -> ['a'..='z'];
        }
        grammar twice { s: String -> c:c "-" c:c => { c.collect() }; c: char -> ['a'..='z']; }
    }
    assert_eq!(
        ends::parse("8:123456:9").unwrap(),
        [8, 9, 6, 1, 6, 2, 5, 4, 3]
    );
    assert_eq!(ends::parse("8::9").unwrap(), [8, 9, 0]);
    assert_eq!(pairs::parse("a=b;c=d;").unwrap(), [('a', 'b'), ('c', 'd')]);
    assert_eq!(twice::parse("a-b").unwrap(), "ab");
}

#[test]
fn a_label_on_anything_else_is_its_text() {
    type Texts<'a> = (&'a [u8], &'a [u8], Option<&'a [u8]>, Vec<&'a [u8]>);
    cfg_grammar! {
        grammar texts {
            s: Texts<'input> -> sign:"-"? whole:digit+ ("." part:digit+)? ("/" more:digit*)*
                => { (sign, whole, part, more.collect()) };
            digit -> ['0'..='9'];
        }
        grammar anchored {
            s: [&'input [u8]; 3] -> "<" kind:(letter{2} | "é") ":" name:letter* end:("/" | "!") ">"
                => { [kind, name, end] };
            letter -> ['a'..='z'];
        }
        grammar nested {
            s: (&'input [u8], u8, Option<u8>) -> " "* all:(a:n? "," b:n) => { (all, b, a) };
            n: u8 -> ['0'..='9'];
        }
    }
    let more: Vec<&[u8]> = vec![b"3", b""];
    assert_eq!(
        texts::parse("-12/3/"),
        Ok((&b"-"[..], &b"12"[..], None, more))
    );
    assert_eq!(
        texts::parse("1.5"),
        Ok((&b""[..], &b"1"[..], Some(&b"5"[..]), vec![]))
    );
    assert_eq!(anchored::parse("<ab:cde/>"), Ok([&b"ab"[..], b"cde", b"/"]));
    assert_eq!(anchored::parse("<é:!>"), Ok(["é".as_bytes(), b"", b"!"]));
    assert_eq!(nested::parse(" 1,2"), Ok((&b"1,2"[..], 2, Some(1))));
}

#[test]
fn a_label_may_be_a_keyword_and_may_be_changed() {
    cfg_grammar! {
        grammar list {
            list: Vec<u8> -> list:list type:n => { list.push(r#type); list } | "" => { Vec::new() };
            n: u8 -> ['0'..='9'];
        }
    }
    assert_eq!(list::parse("123").unwrap(), [1, 2, 3]);
}

#[test]
fn unused_values_are_computed_and_do_not_pile_up() {
    cfg_grammar! {
        #[capacity(2)]
        grammar last {
            s: u8 -> (n ",")* junk n:n => { n };
            junk -> "[" (n " ")* "]";
            n: u8 -> ['0'..='9']+;
        }
    }
    let input = format!("{}[{}]7", "1,".repeat(40), "2 ".repeat(40));
    assert_eq!(last::parse(&input), Ok(7));
    assert_eq!(last::parse("[300 ]7").unwrap_err().offset(), 1);
}
