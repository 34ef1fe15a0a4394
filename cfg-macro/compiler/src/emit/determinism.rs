//! Holds a grammar to `#[deterministic]`.

use super::Module;
use crate::grammar::rewrite::Refusal;
use crate::grammar::{Grammar, RuleId};
use crate::plan::trees::Trees;

impl Module<'_> {
    /// Refuses the `trees` of `grammar` if they have a doubt that the attribute forbids.
    pub(super) fn require_settled(&self, grammar: &Grammar, trees: &Trees) -> Result<(), Refusal> {
        match trees.doubts.first() {
            Some(doubt) => self.forbid_doubt(grammar, &doubt.rules, doubt.example.as_deref()),
            None => Ok(()),
        }
    }

    /// Refuses a doubt among these `rules` of `grammar`, if the attribute is there.
    pub(super) fn forbid_doubt(
        &self,
        grammar: &Grammar,
        rules: &[RuleId],
        example: Option<&[u8]>,
    ) -> Result<(), Refusal> {
        const MOST_NAMED: usize = 6;
        if !self.declaration.attributes.deterministic {
            return Ok(());
        }
        let mut names: Vec<String> = rules
            .iter()
            .map(|&it| format!("`{}`", grammar[it].name))
            .collect();
        names.dedup();
        names.truncate(MOST_NAMED);
        let rivals = match &names[..] {
            [most @ .., last] if !most.is_empty() => {
                format!("{} and {last} are at odds", most.join(", "))
            }
            _ => format!("{} can go on in two ways", names.concat()),
        };
        let input = example.map_or("a long input".to_owned(), |it| {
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
