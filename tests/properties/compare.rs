//! Holds the engine's answers against the references'. The fuzzer uses this too.

use crate::random::Dice;
use crate::reference::cyk::Cyk;
use crate::reference::earley::{Earley, Prefix};
use crate::reference::trees::Forest;
use crate::reference::{Bnf, Symbol};
use crate::stream::compare_events;
use cfg_compiler::grammar::{Grammar, RuleId};
use cfg_runtime::{Error, ErrorKind};
use cfg_tool::engine::{Budget, Checker, Spans, Tree, TreeBuilder};

pub const BUDGETS: [Budget; 3] = [Budget::NORMAL, Budget::TINY, Budget::ZERO];

/// Parsers get no more than this, however loose `slots_for` is.
const MOST_SLOTS: usize = 1 << 22;

/// A grammar under test.
pub struct Subject<'a> {
    pub grammar: &'a Grammar,
    bnf: Bnf,
}

impl<'a> Subject<'a> {
    /// `None` if the language is empty.
    pub fn new(grammar: &'a Grammar) -> Option<Self> {
        let bnf = Bnf::new(grammar);
        (!bnf.is_empty()).then_some(Self { grammar, bnf })
    }

    /// Up to `len` bytes that begin a sentence. Some are cut back to a sentence, and some spoiled.
    pub fn walk(&self, dice: &mut Dice, len: usize) -> Vec<u8> {
        let mut earley = Earley::new(&self.bnf);
        let (mut input, mut sentence) = (Vec::new(), None);
        // A favourite makes the long runs that nest deeply.
        let mut favourite = 0;
        loop {
            let Prefix {
                is_sentence,
                expected,
            } = earley.prefix();
            sentence = is_sentence.then_some(input.len()).or(sentence);
            if expected.is_empty() || input.len() == len {
                break;
            }
            if !expected.contains(&favourite) || dice(len / 4 + 1) == 0 {
                favourite = expected[dice(expected.len())];
            }
            earley.push(favourite);
            input.push(favourite);
        }
        match dice(4) {
            0 => input.push(b'a' + dice(3) as u8),
            1 => {}
            _ => input.truncate(sentence.unwrap_or(len)),
        }
        input
    }

    pub fn compare_checks(&self, inputs: &[Vec<u8>], capacities: &[usize]) {
        let checkers = BUDGETS.map(|budget| (budget, Checker::new(self.grammar, budget).unwrap()));
        let mut earley = Earley::new(&self.bnf);
        for input in inputs {
            let prefixes = earley.prefixes(input);
            // What comes after a fault is covered by the input that ends just past it.
            if prefixes.len() + 1 < input.len() {
                continue;
            }
            for (budget, checker) in &checkers {
                for &capacity in capacities {
                    let case = Case {
                        budget: *budget,
                        capacity,
                        input,
                        prefixes: &prefixes,
                    };
                    let verdict = checker.check(input, capacity);
                    case.judge(verdict, input.len());
                    assert_eq!(case.stream(checker), verdict, "{case:?}");
                }
            }
        }
    }

    pub fn compare_cnf(&self, inputs: &[Vec<u8>]) {
        let cyks =
            BUDGETS.map(|budget| Cyk::new(&Checker::new(self.grammar, budget).unwrap().cnf()));
        let mut earley = Earley::new(&self.bnf);
        for input in inputs {
            let is_sentence = is_sentence(&mut earley, input);
            for (cyk, budget) in cyks.iter().zip(BUDGETS) {
                assert_eq!(
                    cyk.accepts(input),
                    is_sentence,
                    "{budget:?} on {:?}",
                    text(input)
                );
            }
        }
    }

    /// Returns the trees that were compared.
    pub fn compare_trees(&self, inputs: &[Vec<u8>]) -> Vec<Tree> {
        let builders = BUDGETS.map(|budget| TreeBuilder::new(self.grammar, budget).unwrap());
        let checker = Checker::new(self.grammar, Budget::NORMAL).unwrap();
        let (forest, mut earley) = (self.forest(), Earley::new(&self.bnf));
        let mut compared = Vec::new();
        for input in inputs {
            if !is_sentence(&mut earley, input) {
                let rejection = checker.check(input, input.len().max(1)).unwrap_err();
                for builder in &builders {
                    for slots in [0, 2000] {
                        let parsed = builder.parse(input, slots, input.len().max(1));
                        assert_eq!(parsed, Err(rejection), "{:?}", text(input));
                    }
                    compare_events(builder, input, Err(rejection), &|_| false);
                }
            } else if let Some(preferred) = forest.preferred(input) {
                let is_ambiguous = forest.is_ambiguous(input, &preferred);
                for (builder, budget) in builders.iter().zip(BUDGETS) {
                    let tree = parse_within_bound(builder, input);
                    let nodes = tree
                        .nodes
                        .iter()
                        .map(|it| ((it.rule.0, it.span.start, it.span.end), it.depth));
                    assert_eq!(
                        nodes.collect::<Vec<_>>(),
                        preferred,
                        "{budget:?} on {:?}",
                        text(input)
                    );
                    assert_eq!(
                        tree.is_ambiguous,
                        is_ambiguous,
                        "{budget:?} on {:?}",
                        text(input)
                    );
                    compare_events(builder, input, Ok(&tree), &|rule| self.is_leaf(rule));
                    compared.push(tree);
                }
            }
        }
        compared
    }

    /// For inputs too long to enumerate: every budget gives the same tree, within its bound.
    pub fn compare_slots(&self, inputs: &[Vec<u8>]) {
        let builders = BUDGETS.map(|budget| TreeBuilder::new(self.grammar, budget).unwrap());
        let mut earley = Earley::new(&self.bnf);
        for input in inputs
            .iter()
            .filter(|input| is_sentence(&mut earley, input))
        {
            let [first, others @ ..] = builders.each_ref().map(|it| parse_within_bound(it, input));
            for (builder, tree) in builders.iter().zip([&first, &others[0], &others[1]]) {
                compare_events(builder, input, Ok(tree), &|rule| self.is_leaf(rule));
            }
            for other in others {
                assert_eq!(
                    (&other.nodes, other.is_ambiguous),
                    (&first.nodes, first.is_ambiguous),
                    "{:?}",
                    text(input)
                );
            }
        }
    }

    pub fn compare_spans(&self, inputs: &[Vec<u8>]) {
        let mut tables = BUDGETS.map(|budget| Spans::new(self.grammar, budget).unwrap());
        for input in inputs {
            let cells = self.forest().spans(input);
            for (table, budget) in tables.iter_mut().zip(BUDGETS) {
                table.fill(input);
                for rule in self.grammar.shown() {
                    for (start, ends) in cells[rule.0].iter().enumerate() {
                        for (end, cell) in ends.iter().enumerate() {
                            let derives = table.derives(rule, start..end);
                            assert_eq!(
                                derives,
                                cell.is_some(),
                                "{budget:?}: {rule:?}, {start}..{end} of {:?}",
                                text(input)
                            );
                        }
                    }
                }
            }
        }
    }

    /// Whether no production leads from `rule` to a shown rule.
    fn is_leaf(&self, rule: RuleId) -> bool {
        let mut below = vec![rule.0];
        let mut next = 0;
        while let Some(&head) = below.get(next) {
            next += 1;
            let productions = self.bnf.productions.iter().filter(|it| it.head == head);
            for symbol in productions.flat_map(|it| &it.body) {
                match *symbol {
                    Symbol::Rule(used) if self.is_shown(used) => return false,
                    Symbol::Rule(used) if !below.contains(&used) => below.push(used),
                    _ => {}
                }
            }
        }
        true
    }

    fn is_shown(&self, rule: usize) -> bool {
        rule < self.grammar.rules.len() && self.grammar.is_shown(RuleId(rule))
    }

    fn forest(&self) -> Forest<'_> {
        Forest::new(&self.bnf, |rule| self.is_shown(rule))
    }
}

/// Checks that `slots_for` suffices, and that `slots_used` is exact.
fn parse_within_bound(builder: &TreeBuilder, input: &[u8]) -> Tree {
    let (bound, capacity) = (builder.slots_for(input.len()), input.len().max(1));
    let parse = |slots: usize| builder.parse(input, slots.min(bound), capacity);
    let tree = parse(1 << 12).or_else(|_| parse(MOST_SLOTS));
    let tree =
        tree.unwrap_or_else(|error| panic!("{error} with {bound} slots on {:?}", text(input)));
    assert_eq!(parse(tree.slots_used).as_ref(), Ok(&tree));
    assert_eq!(
        parse(tree.slots_used - 1).map_err(|error| error.kind()),
        Err(ErrorKind::Capacity)
    );
    tree
}

fn is_sentence(earley: &mut Earley, input: &[u8]) -> bool {
    earley
        .prefixes(input)
        .get(input.len())
        .is_some_and(|prefix| prefix.is_sentence)
}

fn text(input: &[u8]) -> String {
    input.escape_ascii().to_string()
}

struct Case<'a> {
    budget: Budget,
    capacity: usize,
    input: &'a [u8],
    prefixes: &'a [Prefix],
}

impl Case<'_> {
    /// Checks the verdict on the first `len` bytes.
    fn judge(&self, verdict: Result<(), Error>, len: usize) {
        let longest = len.min(self.prefixes.len() - 1);
        let Err(error) = verdict else {
            return assert!(longest == len && self.prefixes[len].is_sentence, "{self:?}");
        };
        let is_right = match error.kind() {
            ErrorKind::UnexpectedByte => {
                error.offset() == longest
                    && longest < len
                    && error.found() == Some(self.input[longest])
            }
            ErrorKind::UnexpectedEnd => {
                error.offset() == len && longest == len && !self.prefixes[len].is_sentence
            }
            _ => (self.capacity..longest).contains(&error.offset()),
        };
        assert!(is_right, "{error} after {len} bytes: {self:?}");
        let expected = &self.prefixes[error.offset()].expected;
        assert!(
            error.expected().iter().eq(expected.iter().copied()),
            "{error}: {self:?}"
        );
    }

    /// Pushes a byte at a time, and checks every answer on the way.
    fn stream(&self, checker: &Checker) -> Result<(), Error> {
        let mut recognizer = checker.recognizer(self.capacity);
        for (len, &byte) in self.input.iter().enumerate() {
            // Short inputs are each other's prefixes.
            if self.input.len() > 5 {
                self.judge(recognizer.finish(), len);
                let expected = self.prefixes[len].expected.iter().copied();
                assert!(
                    recognizer.expected().iter().eq(expected),
                    "after {len} bytes: {self:?}"
                );
            }
            if let Err(error) = recognizer.push(byte) {
                assert_eq!(recognizer.push(b'a'), Err(error), "{self:?}");
                break;
            }
        }
        recognizer.finish()
    }
}

impl std::fmt::Debug for Case<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{:?} at capacity {} on {:?}",
            self.budget,
            self.capacity,
            text(self.input)
        )
    }
}
