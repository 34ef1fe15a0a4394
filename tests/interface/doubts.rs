//! Trees of input whose reading stays in doubt.

use cfg_runtime::cfg_grammar;

cfg_grammar! {
    grammar log {
        log      -> reply*;
        reply    -> body "\r\nOK\r\n";
        pub body -> [0x00..=0xff]*;
    }

    grammar content {
        v     -> c*;
        pub c -> "a" ("a"+ "a")?;
    }

    /// Only the last byte tells which rule the words belong to.
    grammar late {
        line     -> (name " ")* "!" | (word " ")* "?";
        pub name -> ['a'..='z']+;
        pub word -> ['a'..='z']+;
    }

    grammar pairs { s -> s s | "a"; }
}

#[test]
fn a_log_of_replies_that_may_hold_their_terminator_takes_slots_in_proportion() {
    let input = "+CSQ: 17,0\r\nOK\r\n".repeat(320);
    let mut parser = Box::new(log::Parser::<100_000>::new());
    let tree = parser.parse(&input).unwrap();
    assert!(tree.is_ambiguous());
    let longest = 0..input.len() - 6;
    assert!(tree.root().children().map(|it| it.span()).eq([longest]));
}

#[test]
fn a_header_that_splits_anywhere_takes_slots_in_proportion() {
    let input = "a".repeat(500);
    let mut parser = Box::new(content::Parser::<100_000>::new());
    let tree = parser.parse(&input).unwrap();
    assert!(tree.is_ambiguous());
    assert!(tree.root().children().map(|it| it.bytes().len()).eq([500]));
}

#[test]
fn nodes_far_apart_in_one_doubt_keep_their_places() {
    let lengths = [1, 16_382, 16_383, 16_384, 2, 70_000];
    let input = lengths.map(|len| "x".repeat(len) + " ").concat() + "?";
    let mut parser = late::Parser::<400>::new();
    let tree = parser.parse(&input).unwrap();
    assert!(!tree.is_ambiguous());
    let mut start = 0;
    for (node, len) in tree.root().children().zip(lengths) {
        assert_eq!(
            (node.rule(), node.span()),
            (late::Rule::Word, start..start + len)
        );
        start += len + 1;
    }
    assert_eq!(start + 1, input.len());
}

#[test]
fn nested_ambiguity_groups_to_the_left() {
    let mut parser = Box::new(pairs::Parser::<40_000>::new());
    let tree = parser.parse(&[b'a'; 60]).unwrap();
    let spine = tree.root().descendants().take(60);
    assert!(
        spine
            .map(|it| it.span())
            .eq((1..=60).rev().map(|end| 0..end))
    );
}
