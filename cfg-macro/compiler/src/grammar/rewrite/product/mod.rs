//! Compiles away `&`, `-`, `!` and longest match: the Bar-Hillel product of the grammar with a
//! deterministic automaton, whose state is the pending lookahead and the filters under way.
//!
//! The textbook makes a copy of each rule for every pair of states. Here a copy has one entry state
//! and a set of exit states: all those that what follows cannot tell apart. So a lookahead that
//! nothing could violate costs no copy.
//!
//! | Step | Gives |
//! |---|---|
//! | `translate` | The grammar as shared terms, with its operators compiled to automata. |
//! | `states`, `exits` | For each term and entry state that is reached, the states it can end in. |
//! | `copies` | A graph of the copies that the shown rules need. Each derives something. |
//! | `simplify` | One node for equal copies, and repetitions again. |
//! | `write` | Rules. |

mod copies;
mod copy_graph;
mod exits;
mod simplify;
mod states;
mod terms;
mod translate;
mod write;

use super::Refusal;
use super::nesting::Nesting;
use super::regular::Compiler;
use super::work::{Exhausted, Work};
use crate::grammar::{Expr, Grammar, RuleId};
use exits::Exits;
use states::States;

/// What a rule that is over budget is told.
const TOO_MANY_STATES: &str = "its `&`, `-`, `!` or longest match takes too many states; \
                               lower the counts in it, or check the condition in an action";

/// Why the product was given up.
enum Stop {
    Exhausted,
    /// An operator of this rule is undecided where a counted field starts.
    AtField(RuleId),
}

impl From<Exhausted> for Stop {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// The plain form of `grammar`, which the earlier passes made from `written`.
pub fn build(grammar: &Grammar, written: &Grammar, work: &Work) -> Result<Grammar, Refusal> {
    let others = (written.ids()).filter(|&rule| written[rule].public && rule != written.start);
    let roots: Vec<RuleId> = [written.start].into_iter().chain(others).collect();
    let nesting = Nesting::new(grammar);
    let mut compiler = Compiler::new(grammar, &nesting, work);
    let terms = translate::translate(grammar, &roots, &nesting, &mut compiler)?;
    let mut exits = Exits::new(terms, States::new(compiler.languages, grammar.start), work);

    let plain = copies::build(grammar, &roots, &mut exits, work).and_then(|mut graph| {
        simplify::simplify(&mut graph, work)?;
        Ok(write::rules(&graph, written, work)?)
    });
    match plain {
        Ok(plain) if plain[plain.start].body == Expr::NEVER => {
            let name = &written[written.start].name;
            Err(Refusal::from(format!(
                "the language is empty: the start rule `{name}` derives nothing, because `&`, `-`, \
                 `!`, keywords or the longest match of tokens rule out all that it would"
            )))
        }
        Ok(plain) => Ok(plain),
        Err(Stop::Exhausted) => {
            Err(Exhausted.blame(grammar, exits.states.costliest(), TOO_MANY_STATES))
        }
        Err(Stop::AtField(rule)) => {
            let message = format!(
                "the `&`, `-`, `!` or longest match of `{}` would have to look into a counted \
                 field; put a delimiter before the field, or keep the field out of its reach",
                grammar[rule].name
            );
            Err(Refusal::at(grammar, rule, message))
        }
    }
}
