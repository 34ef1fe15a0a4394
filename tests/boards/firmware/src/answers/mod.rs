//! Everything that the library says about an input, as a line of text. The host runs this too.

mod transcript;

pub use transcript::Transcript;

use cfg_runtime::{Grammar, Parser, Recognizer, Rule};
use cfg_suite::{arithmetic, console, equal_counts_small, json, json_rfc, json_right, nmea};

cfg_runtime::cfg_grammar! {
    /// Holds many starts open at once, in sets that span three 32-bit words and two 64-bit ones.
    #[capacity(70)]
    pub grammar palindrome {
        p -> "a" p "a" | "b" p "b" | "a" | "b" | "";
    }
}

/// Few enough that some inputs run out, and that they fit beside the tables in the AVR's 8 KB.
const SLOTS: usize = 384;

/// A grammar under test.
pub struct Subject {
    /// Writes the answers for an input.
    pub answer: fn(&[u8], &mut Transcript),
    /// Extends an empty input by the byte that the callback picks from those expected, until it
    /// picks none. It is also told whether the input so far is a sentence.
    pub walk: fn(&mut Picker),
    /// Whether its tables and working memory fit in the AVR's 8 KB together.
    pub fits_avr: bool,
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
    Subject {
        fits_avr: false,
        ..subject::<palindrome::Grammar>()
    },
    Subject {
        answer: answer_with_spans,
        ..subject::<equal_counts_small::Grammar>()
    },
];

const fn subject<G: Grammar>() -> Subject {
    Subject {
        answer: answer::<G>,
        walk: walk::<G>,
        fits_avr: true,
    }
}

fn walk<G: Grammar>(pick: &mut Picker) {
    let mut recognizer = Recognizer::<G>::new();
    while let Some(byte) = pick(recognizer.expected(), recognizer.finish().is_ok()) {
        _ = recognizer.push(byte);
    }
}

fn answer<G: Grammar>(input: &[u8], out: &mut Transcript) {
    check::<G>(input, out);
    stream::<G>(input, out);
    tree::<G>(input, out);
}

// None of these is inlined, so that a small board holds one chart at a time.
#[inline(never)]
fn check<G: Grammar>(input: &[u8], out: &mut Transcript) {
    out.word("check").outcome(G::check(input));
}

#[inline(never)]
fn stream<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut recognizer = Recognizer::<G>::new();
    let (first, second) = input.split_at(input.len() / 2);
    out.word("push")
        .outcome(first.iter().try_for_each(|&byte| recognizer.push(byte)));
    out.word("then").byte_set(recognizer.expected());
    out.word("feed").outcome(recognizer.feed(second));
    out.word("finish").outcome(recognizer.finish());
}

#[inline(never)]
fn tree<G: Grammar>(input: &[u8], out: &mut Transcript) {
    let mut parser = Parser::<G, SLOTS>::new();
    if let Some(tree) = out.word("tree").outcome(parser.parse(input)) {
        out.word("slots").size(tree.slots_used());
        out.word("ambiguous").flag(tree.is_ambiguous());
        for node in tree.root().descendants() {
            out.word(node.rule().name())
                .size(node.span().start)
                .size(node.span().end);
        }
    }
}

fn answer_with_spans(input: &[u8], out: &mut Transcript) {
    answer::<equal_counts_small::Grammar>(input, out);
    spans(input, out);
}

#[inline(never)]
fn spans(input: &[u8], out: &mut Transcript) {
    let mut table = equal_counts_small::SpanTable::new();
    if out.word("spans").outcome(table.fill(input)).is_some() {
        let cells = (0..=input.len()).flat_map(|end| (0..=end).map(move |start| start..end));
        out.digest(cells.map(|span| table.derives(equal_counts_small::Rule::S, span).into()));
    }
}
