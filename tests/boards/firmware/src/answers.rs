//! Everything that the library says about an input, as a line of text. The host runs this too.

use cfg_runtime::{Grammar, Parser, Recognizer};
use cfg_suite::{arithmetic, console, equal_counts_small, json, json_rfc, json_right, nmea};
use core::fmt::{self, Write};

cfg_runtime::cfg_grammar! {
    /// Holds many starts open at once, in sets that span three 32-bit words and two 64-bit ones.
    #[capacity(70)]
    pub grammar palindrome {
        p -> "a" p "a" | "b" p "b" | "a" | "b" | "";
    }
}

/// Few enough that some inputs run out.
const SLOTS: usize = 1024;

/// A grammar under test.
pub struct Subject {
    /// Writes the answers for an input.
    pub answer: fn(&[u8], &mut dyn Write) -> fmt::Result,
    /// Extends an empty input by the byte that the callback picks from those expected, until it
    /// picks none. It is also told whether the input so far is a sentence.
    pub walk: fn(&mut Picker),
}

/// See [`Subject::walk`].
pub type Picker<'a> = dyn FnMut(cfg_runtime::ByteSet, bool) -> Option<u8> + 'a;

/// A case names its grammar by its position here.
pub const SUBJECTS: [Subject; 8] = [
    subject::<arithmetic::Grammar>(),
    subject::<console::Grammar>(),
    subject::<json::Grammar>(),
    subject::<json_rfc::Grammar>(),
    subject::<json_right::Grammar>(),
    subject::<nmea::Grammar>(),
    subject::<palindrome::Grammar>(),
    Subject {
        answer: answer_with_spans,
        ..subject::<equal_counts_small::Grammar>()
    },
];

const fn subject<G: Grammar>() -> Subject {
    Subject {
        answer: answer::<G>,
        walk: walk::<G>,
    }
}

fn walk<G: Grammar>(pick: &mut Picker) {
    let mut recognizer = Recognizer::<G>::new();
    while let Some(byte) = pick(recognizer.expected(), recognizer.finish().is_ok()) {
        _ = recognizer.push(byte);
    }
}

fn answer<G: Grammar>(input: &[u8], out: &mut dyn Write) -> fmt::Result {
    write!(out, "check {:?}", G::check(input))?;
    stream::<G>(input, out)?;
    parse::<G>(input, out)
}

// Not inlined, so that a board with 16 KB holds one chart at a time.
#[inline(never)]
fn stream<G: Grammar>(input: &[u8], out: &mut dyn Write) -> fmt::Result {
    let mut recognizer = Recognizer::<G>::new();
    let (first, second) = input.split_at(input.len() / 2);
    let pushed = first.iter().try_for_each(|&byte| recognizer.push(byte));
    write!(out, " push {pushed:?} then {}", recognizer.expected())?;
    write!(
        out,
        " feed {:?} finish {:?}",
        recognizer.feed(second),
        recognizer.finish()
    )
}

#[inline(never)]
fn parse<G: Grammar>(input: &[u8], out: &mut dyn Write) -> fmt::Result {
    match Parser::<G, SLOTS>::new().parse(input) {
        Err(error) => write!(out, " parse {error:?}"),
        Ok(tree) => {
            write!(
                out,
                " slots {} ambiguous {}",
                tree.slots_used(),
                tree.is_ambiguous()
            )?;
            let mut nodes = tree.root().descendants();
            nodes.try_for_each(|node| write!(out, " {:?}@{:?}", node.rule(), node.span()))
        }
    }
}

fn answer_with_spans(input: &[u8], out: &mut dyn Write) -> fmt::Result {
    answer::<equal_counts_small::Grammar>(input, out)?;
    spans(input, out)
}

#[inline(never)]
fn spans(input: &[u8], out: &mut dyn Write) -> fmt::Result {
    let mut table = equal_counts_small::SpanTable::new();
    if let Err(error) = table.fill(input) {
        return write!(out, " spans {error:?}");
    }
    out.write_str(" spans ")?;
    let mut cells = (0..=input.len()).flat_map(|end| (0..=end).map(move |start| start..end));
    cells.try_for_each(|span| {
        write!(
            out,
            "{}",
            u8::from(table.derives(equal_counts_small::Rule::S, span))
        )
    })
}
