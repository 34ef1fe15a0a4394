//! The ambiguous grammar in gearley, an Earley parser, with no parse forest.

use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;

/// Prepares the grammar once, and returns its recognizer.
pub fn equal_counts() -> impl Fn(&[u8]) -> bool {
    let mut rules = Grammar::new();
    let (s, a, b) = rules.sym();
    // With an empty rule `s -> s s` is a cycle, on which gearley does not stop.
    rules.rule(s).rhs([s, s]).rhs([a, s, b]).rhs([b, s, a]);
    rules.rule(s).rhs([a, b]).rhs([b, a]);
    rules.set_start(s);
    let grammar = InternalGrammar::from_grammar(&rules);

    move |input| {
        let mut recognizer = Recognizer::new(&grammar, NullForest);
        let viable = input.iter().all(|byte| {
            recognizer.begin_earleme();
            match byte {
                b'a' => recognizer.scan(a, ()),
                b'b' => recognizer.scan(b, ()),
                _ => return false,
            }
            recognizer.end_earleme()
        });
        input.is_empty() || viable && recognizer.is_finished()
    }
}
