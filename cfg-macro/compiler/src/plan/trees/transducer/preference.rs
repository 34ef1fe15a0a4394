//! Picks between readings that have met, and so have the same future. This is the documented choice
//! of tree, made as Okui and Suzuki make the POSIX choice: on what each has done since they parted.

use super::reading::{Claim, Exit, Pending, Reading, Start, Time};
use super::{Kind, Source};
use std::cmp::{Ordering, Reverse};

/// The choice depends on more than a state can hold.
pub struct Unsettled;

/// Leaves one of each set of `readings` that have the same future.
pub fn merge(source: &Source, mut readings: Vec<Reading>) -> Result<Vec<Reading>, Unsettled> {
    if readings.len() < 2 {
        return Ok(readings);
    }
    let future = |reading: &Reading| {
        let levels = reading.levels.iter().map(|level| {
            let exit = match level.exit {
                Exit::Unpushed(call) => Exit::Inline(call),
                exit => exit,
            };
            (
                exit,
                level.goal,
                level.machine,
                level.corner == Start::None,
                level.unwinds,
            )
        });
        (
            reading.state,
            reading.has_returned(),
            levels.collect::<Vec<_>>(),
        )
    };
    readings.iter_mut().for_each(|it| it.prune_points(source));
    let mut keyed: Vec<_> = readings.into_iter().map(|it| (future(&it), it)).collect();
    keyed.sort_unstable();
    keyed.dedup();
    let mut merged: Vec<(_, Reading)> = Vec::new();
    for (key, mut reading) in keyed {
        match merged.last_mut().filter(|last| last.0 == key) {
            None => merged.push((key, reading)),
            Some((_, best)) => {
                let order = compare(source, best, &mut reading)?;
                let is_ambiguous = order.is_ne() || best.is_ambiguous || reading.is_ambiguous;
                if order.is_gt() {
                    *best = reading;
                }
                best.is_ambiguous = is_ambiguous;
            }
        }
    }
    Ok(merged.into_iter().map(|it| it.1).collect())
}

/// Pending output in the order of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Open(Kind, Time),
    Close(Time),
    /// Each stands for any number of brackets.
    Corner(Time),
    Tail(bool),
    Unwind(Time),
}

/// `Less` if `left` is preferred, and `Equal` if they have the same nodes.
pub fn compare(
    source: &Source,
    left: &mut Reading,
    right: &mut Reading,
) -> Result<Ordering, Unsettled> {
    let mut marks = Vec::new();
    for reading in [&mut *left, &mut *right] {
        reading.each_start(source, |start, _| {
            marks.extend(matches!(start, Start::Mark(_) | Start::OuterMark(_)).then_some(*start));
        });
    }
    if marks
        .iter()
        .any(|&mark| left.claims(source, mark) != right.claims(source, mark))
    {
        return Err(Unsettled);
    }
    let (ours, theirs) = (brackets(source, left), brackets(source, right));
    if ours == theirs {
        return Ok(Ordering::Equal);
    }
    // The fewest loop nodes come first, and only the forest counts them.
    let may_be_loop_node = |it: &Pending| match it {
        Pending::Close(kind, ..) | Pending::Tail(kind, ..) | Pending::Note(kind, _) => {
            source.has_loop_nodes[kind.0]
        }
        _ => false,
    };
    let mut levels = left.levels.iter().chain(&right.levels);
    if left
        .pending
        .iter()
        .chain(&right.pending)
        .any(may_be_loop_node)
        || levels.any(|level| {
            source
                .kind(level.machine)
                .is_some_and(|it| source.has_loop_nodes[it.0])
        })
    {
        return Err(Unsettled);
    }
    let shared = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let (ours, theirs) = (&ours[shared..], &theirs[shared..]);
    let depth = ours.len().max(theirs.len());
    Ok(compare_lists(
        &forest(ours, depth)?,
        &forest(theirs, depth)?,
    ))
}

fn brackets(source: &Source, reading: &mut Reading) -> Vec<Bracket> {
    let mut brackets = Vec::new();
    let mut points = 0;
    for pending in reading.pending.clone() {
        match pending {
            Pending::Point(time) => {
                let claims = reading.claims(source, Start::Point(points));
                points += 1;
                brackets.extend(claims.into_iter().map(|claim| match claim {
                    Claim::Node(kind) => Bracket::Open(kind, time),
                    Claim::Corner => Bracket::Corner(time),
                }));
            }
            Pending::Close(_, _, time) => brackets.push(Bracket::Close(time)),
            Pending::Note(kind, time) => {
                brackets.extend([Bracket::Open(kind, time), Bracket::Close(time)])
            }
            Pending::Tail(_, _, is_first) => brackets.push(Bracket::Tail(is_first)),
            Pending::Unwind(time) => brackets.push(Bracket::Unwind(time)),
            Pending::Call(_) | Pending::Return => {}
        }
    }
    brackets
}

struct Node {
    /// The start, the end and the rule, as they are compared.
    key: (Option<Time>, Reverse<Time>, Kind),
    children: Vec<Node>,
}

/// The nodes that `brackets` spell, inside `depth` nodes that both readings opened before.
fn forest(brackets: &[Bracket], depth: usize) -> Result<Vec<Node>, Unsettled> {
    const LATER: Time = Time(u8::MAX);
    let node = |start, kind| Node {
        key: (start, Reverse(LATER), kind),
        children: Vec::new(),
    };
    let mut open: Vec<Node> = (0..=depth).map(|_| node(None, Kind(0))).collect();
    let close = |open: &mut Vec<Node>, end: Time| {
        if let (Some(mut node), Some(parent)) = (open.pop(), open.last_mut()) {
            node.key.1 = Reverse(end);
            parent.children.push(node);
        }
    };
    for bracket in brackets {
        match *bracket {
            Bracket::Open(kind, time) => open.push(node(Some(time), kind)),
            Bracket::Close(time) => close(&mut open, time),
            Bracket::Corner(_) | Bracket::Tail(_) | Bracket::Unwind(_) => return Err(Unsettled),
        }
    }
    while open.len() > 1 {
        close(&mut open, LATER);
    }
    Ok(open)
}

fn compare_lists(left: &[Node], right: &[Node]) -> Ordering {
    let pairs = || left.iter().zip(right);
    let first_difference =
        |orders: &mut dyn Iterator<Item = Ordering>| orders.fold(Ordering::Equal, Ordering::then);
    first_difference(&mut pairs().map(|(a, b)| a.key.cmp(&b.key)))
        .then(right.len().cmp(&left.len()))
        .then_with(|| {
            first_difference(&mut pairs().map(|(a, b)| compare_lists(&a.children, &b.children)))
        })
}
