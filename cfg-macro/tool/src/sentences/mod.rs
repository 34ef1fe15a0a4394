//! Random sentences of a grammar, and small changes to them.

mod counts;

use crate::productions::{Body, Counting, Productions, Symbol};
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Grammar, RuleId};
use counts::Counts;
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many sentences are drawn in search of one whose counted fields fit.
const ATTEMPTS: usize = 100;

/// Derives sentences at random.
pub struct Generator {
    plain: Productions,
    /// For each nonterminal that derives something.
    shortest: Vec<Option<Shortest>>,
}

/// The length of a nonterminal's shortest string, and a body that leads to it without a cycle.
#[derive(Clone)]
struct Shortest {
    length: usize,
    body: Body,
}

/// A sentence that is being derived.
struct Draft {
    sentence: Vec<u8>,
    /// What is still to be derived, last first.
    pending: Vec<Symbol>,
    /// How much longer than its shortest completion the sentence may still get.
    slack: usize,
}

impl Generator {
    /// For the sentences that hold only `allowed` bytes, if there are any.
    pub fn new(grammar: &Grammar, allowed: ByteSet) -> Option<Self> {
        let mut plain = Productions::new(grammar);
        let narrow = |symbol: &mut Symbol| match symbol {
            Symbol::Bytes(set) => {
                *set = *set & allowed;
                !set.is_empty()
            }
            Symbol::Rule(_) => true,
        };
        for nonterminal in &mut plain.nonterminals {
            let bodies = &mut nonterminal.bodies;
            bodies.retain_mut(|body| body.iter_mut().all(narrow));
        }
        for role in plain.counting.values_mut() {
            if let Counting::Field(field) = role {
                field.item = field.item & allowed;
            }
        }
        let shortest = shortest_strings(&plain);
        let any = shortest[plain.start.0].is_some();
        any.then_some(Self { plain, shortest })
    }

    /// The length of the shortest sentence.
    pub fn shortest_length(&self) -> usize {
        self.shortest(self.plain.start).length
    }

    /// Whether the grammar has a counted field.
    pub fn has_fields(&self) -> bool {
        (self.plain.counting.values()).any(|role| matches!(role, Counting::Field(_)))
    }

    fn shortest(&self, rule: RuleId) -> &Shortest {
        let shortest = self.shortest[rule.0].as_ref();
        shortest.expect("only bodies that derive something are chosen")
    }

    /// As [`try_sentence`](Self::try_sentence), for a grammar whose counts are known to be fit.
    pub fn sentence(&self, rng: &mut Rng, max_length: usize) -> Vec<u8> {
        let sentence = self.try_sentence(rng, max_length);
        sentence.expect("some count is neither negative nor huge")
    }

    /// A sentence of at most `max_length` bytes, or as short a one as can be found. `None` if every
    /// count that was drawn was negative or huge.
    pub fn try_sentence(&self, rng: &mut Rng, max_length: usize) -> Option<Vec<u8>> {
        let mut shortest: Option<Vec<u8>> = None;
        for _ in 0..ATTEMPTS {
            let limit = shortest.as_ref().map_or(counts::LONGEST, |it| it.len() - 1);
            match self.derive(rng, max_length, limit) {
                Some(it) if it.len() <= max_length.max(self.shortest_length()) => return Some(it),
                Some(it) if it.len() <= limit => shortest = Some(it),
                _ => {}
            }
        }
        shortest
    }

    /// Gives up if a counted field would end past `limit`.
    fn derive(&self, rng: &mut Rng, max_length: usize, limit: usize) -> Option<Vec<u8>> {
        let mut draft = Draft {
            sentence: Vec::new(),
            pending: vec![Symbol::Rule(self.plain.start)],
            slack: max_length.saturating_sub(self.shortest_length()),
        };
        // Cycles and empty rules use no slack, so free choices are counted too.
        let mut choices = max_length.saturating_mul(50).saturating_add(1000);
        let mut counts = Counts::new(&self.plain, limit);
        while let Some(symbol) = draft.pending.pop() {
            let rule = match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Bytes(set) => {
                    draft.sentence.push(counts.byte(rng, set));
                    continue;
                }
            };
            if let Some(&role) = self.plain.counting.get(&rule) {
                counts.pass(role, &mut draft, rng)?;
            } else if choices > 0 {
                choices -= 1;
                let (body, extra) = self.choose(rng, rule, draft.slack);
                draft.slack -= extra;
                draft.pending.extend(body.iter().rev());
            } else if self.shortest(rule).length > 0 || !self.plain.counting.is_empty() {
                draft.pending.extend(self.shortest(rule).body.iter().rev());
            }
        }
        Some(draft.sentence)
    }

    /// A body of `rule` and the part of `slack` that it takes.
    fn choose(&self, rng: &mut Rng, rule: RuleId, slack: usize) -> (&Body, usize) {
        let shortest = self.shortest(rule);
        let mut chosen = (&shortest.body, 0);
        let mut total_weight = 0;
        for body in self.plain.bodies(rule) {
            let extra = length(body, &self.shortest).map(|length| length - shortest.length);
            let Some(extra) = extra.filter(|&extra| extra <= slack) else {
                continue;
            };
            let weight = match body.first() {
                // A class of characters has eight bodies for other scripts and one for ASCII.
                Some(Symbol::Bytes(set)) if set.first() > Some(0x7f) => 1,
                // Repetitions would otherwise average one round.
                _ if body.contains(&Symbol::Rule(rule)) => 64,
                _ => 32,
            };
            total_weight += weight;
            if rng.usize(..total_weight) < weight {
                chosen = (body, extra);
            }
        }
        chosen
    }
}

fn length(body: &Body, shortest: &[Option<Shortest>]) -> Option<usize> {
    body.iter().try_fold(0_usize, |sum, symbol| {
        Some(sum.saturating_add(match symbol {
            Symbol::Bytes(_) => 1,
            Symbol::Rule(rule) => shortest[rule.0].as_ref()?.length,
        }))
    })
}

/// Settles nonterminals from the shortest up, as Dijkstra's algorithm settles nodes.
fn shortest_strings(plain: &Productions) -> Vec<Option<Shortest>> {
    let productions: Vec<(RuleId, &Body)> = plain.iter().collect();
    let mut shortest = vec![None; plain.nonterminals.len()];
    let mut users = vec![Vec::new(); plain.nonterminals.len()];
    let mut unsettled = vec![0_usize; productions.len()];
    let mut ready = BinaryHeap::new();
    for (index, (_, body)) in productions.iter().enumerate() {
        for symbol in *body {
            if let Symbol::Rule(rule) = symbol {
                users[rule.0].push(index);
                unsettled[index] += 1;
            }
        }
        ready.extend(length(body, &shortest).map(|length| Reverse((length, index))));
    }
    while let Some(Reverse((settled, index))) = ready.pop() {
        let (rule, body) = productions[index];
        if shortest[rule.0].is_some() {
            continue;
        }
        shortest[rule.0] = Some(Shortest {
            length: settled,
            body: body.clone(),
        });
        for &user in &users[rule.0] {
            unsettled[user] -= 1;
            if unsettled[user] == 0 {
                let length = length(productions[user].1, &shortest);
                ready.extend(length.map(|length| Reverse((length, user))));
            }
        }
    }
    shortest
}

/// Makes one slip in `sentence`: a byte added, lost, changed or swapped, or the end cut off.
/// The result may still be a sentence.
pub fn slip(rng: &mut Rng, sentence: &mut Vec<u8>) {
    let stray = match rng.u8(..8) {
        0 => rng.u8(..),
        1..=3 => rng.u8(b' '..=b'~'),
        _ => rng.choice(sentence.iter()).copied().unwrap_or(b' '),
    };
    let at = rng.usize(..=sentence.len());
    match (rng.u8(..5), sentence.len() - at) {
        (0, 1..) => drop(sentence.remove(at)),
        (1, 1..) => sentence[at] = stray,
        (2, 2..) => sentence.swap(at, at + 1),
        (3, 1..) => sentence.truncate(at),
        _ => sentence.insert(at, stray),
    }
}
