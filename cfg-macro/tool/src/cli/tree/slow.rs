//! Says why a parse is slow, while it still runs.

use crate::cli::{escape, report};
use cfg_compiler::grammar::Grammar;
use cfg_compiler::plan::trees::Doubt;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(2);
const MOST_LISTED: usize = 5;

/// Names the rules of the `doubts`, since only those can take more than linear time.
pub fn costly_rules(grammar: &Grammar, doubts: &[Doubt]) -> Option<String> {
    let spell = |doubt: &Doubt| {
        let names = doubt
            .rules
            .iter()
            .map(|&it| format!("`{}`", grammar[it].name));
        let after = (doubt.example.as_ref()).map(|it| format!(", as in {}", escape::quoted(it)));
        format!(
            "\n{}{}",
            names.collect::<Vec<_>>().join(", "),
            after.unwrap_or_default()
        )
    };
    let mut list: String = doubts.iter().take(MOST_LISTED).map(spell).collect();
    if doubts.len() > MOST_LISTED {
        list += &format!(
            "\nand {} more, which `explain` lists",
            doubts.len() - MOST_LISTED
        );
    }
    let cause = "this is slow because the input can be divided in many ways among these rules; \
                 --keep fewer, or make them unambiguous:";
    (!doubts.is_empty()).then(|| format!("{cause}{list}"))
}

/// Does `work`, and shows `note` if that takes long.
pub fn noting_if_slow<T>(note: Option<String>, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            if let Some(note) = note
                && finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout)
            {
                if io::stderr().is_terminal() {
                    // Ends the line of progress.
                    eprintln!();
                }
                // A note that cannot be shown is no reason to stop.
                let _ = report::note(&note);
            }
        });
        work()
    })
}

#[cfg(test)]
mod tests {
    use cfg_compiler::syntax::inline;
    use cfg_tool::engine::{Budget, TreeBuilder};

    fn note(rules: &str) -> Option<String> {
        let grammar = inline::read(rules).into_grammar().unwrap();
        let builder = TreeBuilder::new(&grammar, Budget::NORMAL).unwrap();
        super::costly_rules(&grammar, &builder.plan().doubts)
    }

    #[test]
    fn only_rules_in_doubt_are_named() {
        let named = note("v -> key ':' c; pub key -> 'k'; pub c -> c c | 'a';").unwrap();
        assert!(named.contains("`c`") && !named.contains("`key`"), "{named}");
        assert_eq!(note("v -> c*; pub c -> 'a';"), None);
    }
}
