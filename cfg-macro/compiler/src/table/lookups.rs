//! From Chomsky Normal Form to `check`'s table, which is made from nothing else.

use super::Table;
use super::actions::Actions;
use super::encode::Encoder;
use super::rows::Rows;
use crate::automaton::calls::Calls;
use crate::automaton::network::Linked;
use crate::budget::{Budget, TooLarge};
use crate::cnf::Cnf;

/// The rules that apply for each left child and each next byte.
pub struct Lookups {
    pub linked: Linked,
    pub actions: Actions,
    /// The most calls that can be open, if there is a limit and no choice.
    depth: Option<usize>,
}

impl Lookups {
    pub fn new(cnf: &Cnf) -> Result<Self, TooLarge> {
        let linked = cnf.by_left_child();
        let actions = Actions::new(&linked)?;
        let calls = Calls::new(&linked);
        let is_bounded = !actions.has_forks() && !calls.is_recursive.contains(&true);
        Ok(Self {
            linked,
            actions,
            depth: is_bounded.then_some(calls.depth as usize - 1),
        })
    }

    /// The table that takes the fewest instructions a byte, among those of up to `most_bytes`. Call
    /// [`encode`](Self::encode) first.
    pub fn encode_for_speed(&self, most_bytes: usize) -> Option<Table> {
        let rows = self.rows();
        let dense = |rows: &Rows| {
            let may_fit = rows.rows.len() * rows.columns <= most_bytes;
            let (table, _) = may_fit.then(|| Encoder { rows }.dense())??;
            (table.bytes() <= most_bytes).then_some(Table {
                depth: self.depth,
                ..table
            })
        };
        let by_byte = (rows.rows.len() * 256 <= most_bytes).then(|| dense(&rows.clone().by_byte()));
        by_byte.flatten().or_else(|| dense(&rows))
    }

    pub fn encode(&mut self, budget: Budget) -> Result<Table, TooLarge> {
        if self.depth.is_none() {
            self.actions.limit_to_one_call_per_byte(&self.linked);
        }
        Ok(Table {
            depth: self.depth,
            ..Table::encode(&self.rows(), budget)?.0
        })
    }

    fn rows(&self) -> Rows {
        Rows::new(&self.linked, &self.actions).with_openings()
    }
}
