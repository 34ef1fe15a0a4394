//! Holds the events of an input against its tree, or against its error. The fuzzer uses this too.

use cfg_compiler::grammar::RuleId;
use cfg_runtime::{Error, ErrorKind, Event};
use cfg_tool::engine::{Room, Tree, TreeBuilder};

/// An event, with the pieces of a long leaf joined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Spelled {
    Leaf(RuleId, Vec<u8>),
    Enter(RuleId),
    Text(Vec<u8>),
    Exit(RuleId),
}

/// The events of `input`, given `chunk` bytes at a time, up to any error.
pub fn stream(
    builder: &TreeBuilder,
    input: &[u8],
    chunk: usize,
    room: Room,
) -> (Vec<Spelled>, Result<(), Error>) {
    let (mut events, mut spelled) = (builder.events(room), Vec::new());
    let chunks = input
        .chunks(chunk)
        .flat_map(|chunk| [Some(chunk), Some(&[])]);
    for mut rest in chunks.chain([None]) {
        loop {
            match (events.pull(rest.as_mut()), spelled.last_mut()) {
                (Ok(None), _) => break,
                (Ok(Some(Event::Text([]))), _) => panic!("an empty piece"),
                (Ok(Some(Event::Text(more))), Some(Spelled::Text(text))) => text.extend(more),
                (Ok(Some(Event::Text(text))), _) => spelled.push(Spelled::Text(text.into())),
                (Ok(Some(Event::Leaf(rule, text))), _) => {
                    spelled.push(Spelled::Leaf(rule, text.into()))
                }
                (Ok(Some(Event::Enter(rule))), _) => spelled.push(Spelled::Enter(rule)),
                (Ok(Some(Event::Exit(rule))), _) => spelled.push(Spelled::Exit(rule)),
                (Ok(Some(other)), _) => panic!("{other:?}"),
                (Err(error), _) => {
                    assert_eq!(events.pull(rest.as_mut()), Err(error));
                    return (spelled, Err(error));
                }
            }
        }
        assert_eq!(rest.unwrap_or_default(), []);
    }
    (spelled, Ok(()))
}

/// The events that spell `tree`, where leaves of up to `most` bytes come whole.
fn spell(tree: &Tree, input: &[u8], is_leaf: &dyn Fn(RuleId) -> bool, most: usize) -> Vec<Spelled> {
    let (mut spelled, mut open) = (Vec::new(), Vec::new());
    for node in &tree.nodes {
        spelled.extend(open.drain(node.depth..).rev().map(Spelled::Exit));
        let text = input[node.span.clone()].to_vec();
        if is_leaf(node.rule) && text.len() <= most {
            spelled.push(Spelled::Leaf(node.rule, text));
        } else {
            spelled.push(Spelled::Enter(node.rule));
            spelled.extend(is_leaf(node.rule).then_some(Spelled::Text(text)));
            open.push(node.rule);
        }
    }
    spelled.extend(open.into_iter().rev().map(Spelled::Exit));
    spelled
}

/// Every chunking gives the `expected` tree or error, and with little room that or `Capacity`.
pub fn compare_events(
    builder: &TreeBuilder,
    input: &[u8],
    expected: Result<&Tree, Error>,
    is_leaf: &dyn Fn(RuleId) -> bool,
) {
    let len = input.len().max(1);
    let slots = expected.map_or(1 << 12, |tree| 4 * tree.slots_used + 64);
    let cases = [
        (len, 64, false),
        (1, 0, false),
        (1, 64, false),
        (2, 1, false),
        (3, 2, false),
        (2, 1, true),
        (len, 0, true),
    ];
    for (chunk, text, is_cramped) in cases {
        let room = match is_cramped {
            false => Room {
                text,
                slots,
                held: len,
                capacity: 64 * len,
                limit: len.into(),
            },
            true => Room {
                text,
                slots: 8,
                held: 1,
                capacity: 1,
                limit: 1.into(),
            },
        };
        let (spelled, outcome) = stream(builder, input, chunk, room);
        let case = || {
            format!(
                "{room:?}, {chunk} at a time, on {:?}",
                input.escape_ascii().to_string()
            )
        };
        let is_full = outcome.is_err_and(|error| error.kind() == ErrorKind::Capacity);
        match expected {
            // The chart of a rejected input has no bound that a tree would give.
            Err(_) if is_full && (is_cramped || !builder.plan().doubts.is_empty()) => {}
            Err(error) => assert_eq!(outcome, Err(error), "{}", case()),
            Ok(tree) => {
                let mut wanted = spell(tree, input, is_leaf, text);
                let mut spelled = spelled;
                if is_cramped && is_full {
                    spelled.pop_if(|last| matches!(last, Spelled::Text(_)));
                    wanted.truncate(spelled.len());
                } else {
                    assert_eq!(outcome, Ok(()), "{}", case());
                }
                assert_eq!(spelled, wanted, "{}", case());
            }
        }
    }
}
