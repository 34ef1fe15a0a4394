//! Counted fields and repetitions in the register, against a reference that follows every reading.

mod reference;
mod rules;

use crate::seeds::{Report, effort, seeds};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::plan::check::Check;
use cfg_compiler::syntax::inline;
use cfg_runtime::ErrorKind;
use cfg_tool::engine::{Budget, Checker};
use fastrand::Rng;
use reference::Reference;
use rules::{ALPHABET, Rules};

/// More than any walk is long.
const CAPACITY: usize = 128;

/// Calls `test` on random rules, and gives the share on which it had something to compare.
fn for_rules(
    count: u64,
    with_fields: bool,
    mut test: impl FnMut(&Rules, &Grammar, &mut Rng) -> bool,
) -> f64 {
    let seeds = seeds(0..count);
    let compared = seeds.clone().filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let rules = Rules::random(&mut rng, with_fields);
        let _report = Report(seed, &rules);
        let grammar = inline::read(&rules.to_string()).into_grammar().unwrap();
        test(&rules, &grammar, &mut rng)
    });
    compared.count() as f64 / seeds.count() as f64
}

/// Pushes bytes that mostly may come next, and compares every answer on the way. Then feeds the same
/// input in other chunks.
fn walk(rules: &Rules, checker: &Checker, rng: &mut Rng) {
    let (mut reference, mut pushed) = (Reference::new(rules), checker.recognizer(CAPACITY));
    let (mut rejected, mut favourite) = (None, 0);
    while reference.input.len() < 60 && reference.readings() < 200 {
        let (expected, at) = (reference.expected(), reference.input.len());
        let input = reference.input.escape_ascii().to_string();
        assert!(!reference.has_had_doubt, "no error for {input}");
        if reference.is_too_large {
            let error = pushed.finish().unwrap_err();
            assert_eq!(
                (error.kind(), error.offset()),
                (ErrorKind::Capacity, at),
                "{input}"
            );
            break;
        }
        assert!(
            pushed.expected().iter().eq(expected.iter().copied()),
            "{input}"
        );
        assert_eq!(pushed.is_complete(), reference.is_sentence(), "{input}");
        let verdict = pushed.finish().map_err(|it| (it.kind(), it.offset()));
        let unfinished = (ErrorKind::UnexpectedEnd, at);
        assert_eq!(
            verdict.err(),
            (!reference.is_sentence()).then_some(unfinished),
            "{input}"
        );

        // A favourite makes the long runs that reach a count's bound.
        let likely: Vec<_> = ALPHABET.iter().filter(|it| expected.contains(it)).collect();
        if likely.is_empty() || rng.usize(..40) == 0 {
            favourite = *rng.choice(ALPHABET).unwrap();
        } else if !expected.contains(&favourite) || rng.usize(..3) == 0 {
            favourite = **rng.choice(&likely).unwrap();
        }
        let outcome = pushed.push(favourite);
        if !expected.contains(&favourite) {
            let error = outcome.expect_err(&input);
            assert_eq!(
                (error.found(), error.offset()),
                (Some(favourite), at),
                "{input}"
            );
            assert!(error.expected().iter().eq(expected), "{input}");
            rejected = Some(favourite);
            break;
        }
        reference.push(favourite);
    }

    let input = [&reference.input, rejected.as_slice()].concat();
    let text = input.escape_ascii();
    assert_eq!(checker.check(&input, CAPACITY), pushed.finish(), "{text}");
    let (mut chunked, mut fields) = (checker.recognizer(CAPACITY), Vec::new());
    for mut chunk in input.chunks(rng.usize(1..20)) {
        while let (taken, Some(len)) = chunked.take_until_field(chunk) {
            fields.push((chunked.offset(), len));
            chunk = &chunk[taken..];
        }
    }
    assert_eq!(chunked.finish(), pushed.finish(), "{text}");
    assert_eq!(fields, reference.fields, "{text}");
}

/// The input in a message, if it is all there.
fn example(message: &str) -> Option<Vec<u8>> {
    let text = message
        .strip_prefix("after \"")?
        .split_once("\", a counted field")?
        .0;
    let text = (0..3).fold(text.to_owned(), |text, byte| {
        text.replace(&format!("\\x0{byte}"), &char::from(byte).to_string())
    });
    Some(text.into_bytes())
}

#[test]
fn counted_fields_agree_or_are_refused_with_a_true_example() {
    let mut examples = 0;
    let compared = for_rules(effort(150, 1500), true, |rules, grammar, rng| {
        let mut has_fields = false;
        for budget in [Budget::NORMAL, Budget::TINY] {
            match Checker::new(grammar, budget) {
                Ok(checker) => {
                    has_fields |= !checker.table().instructions.is_empty();
                    (0..6).for_each(|_| walk(rules, &checker, rng));
                }
                Err(refusal) => {
                    let is_too_large = refusal.message.contains("too large");
                    assert!(
                        refusal.rule.is_some() || is_too_large,
                        "{}",
                        refusal.message
                    );
                    if let Some(input) = example(&refusal.message) {
                        let mut reference = Reference::new(rules);
                        input.iter().for_each(|&byte| reference.push(byte));
                        assert!(reference.has_had_rivals, "{budget:?}: {}", refusal.message);
                        examples += 1;
                    }
                }
            }
        }
        has_fields
    });
    assert!(compared > 0.2 && examples > 0, "{compared}, {examples}");
}

#[test]
fn repetitions_in_the_register_agree() {
    for with_fields in [false, true] {
        let compared = for_rules(effort(150, 600), with_fields, |rules, grammar, rng| {
            let budget = [Budget::NORMAL, Budget::TINY][rng.usize(..4) / 3];
            let Some(check) = Check::counting(grammar, budget, 2) else {
                return false;
            };
            let checker = Checker::from(check);
            (0..8).for_each(|_| walk(rules, &checker, rng));
            true
        });
        assert!(compared > 0.05, "{compared}");
    }
}
