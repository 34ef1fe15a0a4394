//! What the second grammar holds so far, and what its alternatives need to know of the first.

use super::anchor::Lengths;
use super::digits::rules_of_few_digits;
use super::{Kind, Nodes, Reduction};
use crate::grammar::analysis::{self, RuleSet};
use crate::grammar::count::Encoding;
use crate::grammar::{Expr, Grammar, Rule, RuleId};
use crate::syntax::Reading;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The second grammar in the making.
///
/// Rules keep their order, since it breaks ties between trees. After each typed rule comes one that
/// wraps it where its value is to be dropped; the rules for labels come last.
pub struct Context<'a> {
    pub reading: &'a Reading,
    pub lengths: Lengths,
    pub nullable: RuleSet,
    pub few_digits: BTreeSet<RuleId>,
    /// The stack of each typed written rule.
    pub kinds: BTreeMap<RuleId, Kind>,
    /// The written rules whose values are taken to be used somewhere, and so go on a stack.
    pub kept: BTreeSet<RuleId>,
    /// Those that were seen to be used.
    pub used: BTreeSet<RuleId>,
    pub grammar: Grammar,
    /// For each written rule, its id in `grammar`.
    pub ids: Vec<RuleId>,
    /// For each rule of `grammar`, the written rule that it comes from.
    pub owners: Vec<RuleId>,
    pub reductions: BTreeMap<RuleId, Reduction>,
    /// Labels on the same thing share a rule, so that a prefix which two alternatives have in common
    /// gives the same nodes in both.
    label_rules: HashMap<(Expr, Option<(Encoding, RuleId)>), RuleId>,
}

impl<'a> Context<'a> {
    pub fn new(reading: &'a Reading, nodes: Nodes, kept: BTreeSet<RuleId>) -> Self {
        let written = &reading.grammar;
        let mut spellings = HashMap::new();
        let kinds = reading.semantics.typed.iter().map(|(&rule, typed)| {
            let spelling = typed.value_type.to_string();
            (
                rule,
                Kind::Value(*spellings.entry(spelling).or_insert(rule)),
            )
        });
        let mut context = Self {
            reading,
            lengths: Lengths::new(written),
            nullable: analysis::nullable(written),
            few_digits: rules_of_few_digits(written),
            kinds: kinds.collect(),
            kept,
            used: BTreeSet::from([written.start]),
            grammar: Grammar::default(),
            ids: Vec::new(),
            owners: Vec::new(),
            reductions: BTreeMap::new(),
            label_rules: HashMap::new(),
        };
        for rule in written.ids() {
            let is_typed = context.kinds.contains_key(&rule);
            let is_shown = is_typed || written[rule].public && nodes == Nodes::All;
            let id = context.add(rule, Expr::NEVER, is_shown);
            context.grammar.rules[id.0].token = written[rule].token;
            context.ids.push(id);
            if is_typed {
                context.add(rule, Expr::Rule(id), false);
            }
        }
        context
    }

    /// Adds a rule that errors know by the name of `owner`.
    pub fn add(&mut self, owner: RuleId, body: Expr, public: bool) -> RuleId {
        self.grammar.rules.push(Rule {
            name: self.reading.grammar[owner].name.clone(),
            public,
            body,
            ..Rule::default()
        });
        self.owners.push(owner);
        RuleId(self.owners.len() - 1)
    }

    /// The rule that matches the written `rule`, and leaves nothing on the stacks.
    pub fn without_value(&mut self, rule: RuleId) -> RuleId {
        let id = self.ids[rule.0];
        if !self.kept.contains(&rule) {
            return id;
        }
        let wrapper = RuleId(id.0 + 1);
        self.grammar.rules[wrapper.0].public = true;
        (self.reductions).insert(wrapper, Reduction::Discard(self.kinds[&rule]));
        wrapper
    }

    /// A shown rule for `body`, which is a part of `owner`. Its value is its text, or a number.
    /// Parts that have the same `identity` match alike.
    pub fn label_rule(
        &mut self,
        owner: RuleId,
        identity: Expr,
        body: Expr,
        encoding: Option<Encoding>,
    ) -> RuleId {
        let key = (identity, encoding.map(|encoding| (encoding, owner)));
        if let Some(&rule) = self.label_rules.get(&key) {
            self.grammar.rules[rule.0].body = body;
            return rule;
        }
        let rule = self.add(owner, body, true);
        let reduction = encoding.map_or(Reduction::Text, |it| Reduction::Number(it, owner));
        self.reductions.insert(rule, reduction);
        self.label_rules.insert(key, rule);
        rule
    }
}
