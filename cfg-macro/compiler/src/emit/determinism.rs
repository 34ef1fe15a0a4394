//! Holds a grammar to `#[deterministic]`.

use super::Module;
use crate::grammar::rewrite::Refusal;
use crate::plan::trees::{Doubt, Trees};

const MOST_NAMED: usize = 6;

impl Module<'_> {
    /// Refuses `trees` if they have a doubt that the attribute forbids.
    pub(super) fn require_settled(&self, trees: &Trees) -> Result<(), Refusal> {
        let is_required = self.declaration.attributes.deterministic;
        let Some(Doubt { rules, example }) = trees.doubts.first().filter(|_| is_required) else {
            return Ok(());
        };
        let name = |&rule| format!("`{}`", self.grammar[rule].name);
        let names: Vec<String> = rules.iter().take(MOST_NAMED).map(name).collect();
        let rivals = match &names[..] {
            [most @ .., last] if !most.is_empty() => {
                format!("{} and {last} are at odds", most.join(", "))
            }
            _ => format!("{} can go on in two ways", names.concat()),
        };
        let input = example.as_ref().map_or("a long input".to_owned(), |it| {
            format!("the input \"{}\"", it.escape_ascii())
        });
        Err(Refusal {
            rule: rules
                .first()
                .copied()
                .filter(|rule| rule.0 < self.reading.places.len()),
            message: format!(
                "the grammar is not deterministic: after {input}, {rivals}, and only a chart can tell which is right"
            ),
        })
    }
}
