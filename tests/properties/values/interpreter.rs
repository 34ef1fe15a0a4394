//! Runs a plan on the runtime's `fold`, as the code that the macro writes for it would.

use super::typed::{Typed, action};
use cfg_compiler::grammar::RuleId;
use cfg_compiler::plan::values::{
    Arity, Kind, Middle, Offset, Outcome, Recipe, Reduction, Tag, Target, Values,
};
use cfg_runtime::__private::{Halt, Reducer, fold};
use cfg_tool::engine::TreeBuilder;
use std::collections::BTreeMap;
use std::ops::Range;

pub struct Run {
    pub value: String,
    /// How many values went through iterators.
    pub iterated: usize,
    /// Whether a stack or the trail outgrew the size that the plan gives it.
    pub overflowed: bool,
}

pub fn run(plan: &Values, tables: &TreeBuilder, typed: &Typed, input: &[u8]) -> Option<Run> {
    let mut machine = Machine {
        plan,
        typed,
        shown: plan.grammar.shown(),
        input: std::str::from_utf8(input).unwrap(),
        stacks: BTreeMap::new(),
        trail: Vec::new(),
        iterated: 0,
        overflowed: false,
    };
    fold(
        &tables.source(64),
        input,
        &mut vec![0; 1 << 16],
        &mut machine,
    )
    .ok()?;
    let value = machine.pop(plan.result);
    assert!(machine.stacks.values().all(Vec::is_empty));
    Some(Run {
        value,
        iterated: machine.iterated,
        overflowed: machine.overflowed,
    })
}

struct Machine<'a> {
    plan: &'a Values,
    typed: &'a Typed,
    shown: Vec<RuleId>,
    input: &'a str,
    stacks: BTreeMap<Kind, Vec<String>>,
    trail: Vec<Tag>,
    iterated: usize,
    overflowed: bool,
}

impl Machine<'_> {
    fn push(&mut self, kind: Kind, value: String) {
        let stack = self.stacks.entry(kind).or_default();
        stack.push(value);
        self.overflowed |= stack.len() > self.plan.stacks[&kind];
    }

    fn pop(&mut self, kind: Kind) -> String {
        self.stacks.get_mut(&kind).unwrap().pop().unwrap()
    }

    fn tag(&mut self, tag: Tag) {
        self.trail.push(tag);
        self.overflowed |= self.trail.len() > self.plan.trail;
    }

    fn value(&mut self, rule: RuleId, recipe: &Recipe, span: Range<usize>, tags: &[Tag]) -> String {
        let mut values: BTreeMap<Option<Target>, Vec<String>> = BTreeMap::new();
        for take in &recipe.takes {
            let middle: Vec<Option<Target>> = match &take.middle {
                Middle::Empty => Vec::new(),
                Middle::Single {
                    target,
                    tags: own,
                    others,
                } => {
                    vec![Some(*target); tags.iter().filter(|it| own.contains(it)).count() - others]
                }
                Middle::Sorted(keys) => (tags.iter())
                    .filter_map(|tag| Some(keys.iter().find(|key| key.0 == *tag)?.1))
                    .collect(),
            };
            for target in [&take.before[..], &middle, &take.after]
                .concat()
                .into_iter()
                .rev()
            {
                let value = self.pop(take.kind);
                values.entry(target).or_default().insert(0, value);
            }
        }
        let mut labels = BTreeMap::new();
        for (&target, binding) in &recipe.bindings {
            let mut own = values.remove(&Some(target)).unwrap_or_default();
            if let Some(anchored) = binding.anchored {
                let [start, end] = anchored.range.map(|offset| match offset {
                    Offset::FromStart(bytes) => span.start + usize::from(bytes),
                    Offset::FromEnd(bytes) => span.end - usize::from(bytes),
                });
                own.push(self.input[start..end].into());
            }
            match binding.arity {
                Arity::One => assert_eq!(own.len(), 1),
                Arity::Optional => assert!(own.len() <= 1),
                Arity::Many(most) => {
                    assert!(own.len() <= most);
                    self.iterated += own.len();
                }
            }
            match target {
                Target::Label(label) => {
                    labels.insert(self.typed.reading.semantics[label].to_string(), own)
                }
                Target::Passed => return own.remove(0),
            };
        }
        match recipe.outcome {
            Outcome::Action(index) => action(self.typed, rule.0, index, |it| labels[it].clone()),
            _ => self.input[span].into(),
        }
    }
}

impl Reducer for Machine<'_> {
    fn height(&self) -> usize {
        self.trail.len()
    }

    fn note(&mut self, note: usize) -> Result<(), Halt> {
        self.tag(Tag::Note(note as u16));
        Ok(())
    }

    fn reduce(&mut self, place: usize, span: Range<usize>, floor: usize) -> Result<(), Halt> {
        let node = self.shown[place];
        match self.plan.reductions.get(&node) {
            None => {}
            Some(Reduction::Text | Reduction::Number(..)) => {
                self.push(Kind::Text, self.input[span].into());
            }
            Some(&Reduction::Discard(kind)) => {
                self.pop(kind);
                self.trail.truncate(floor);
            }
            Some(Reduction::Rule { rule, kept, cases }) => {
                let tags = self.trail.split_off(floor);
                let mut keyed = cases
                    .iter()
                    .filter(|it| tags.iter().any(|tag| it.keys.contains(tag)));
                let case = keyed.next().or(cases.last()).unwrap();
                assert!(keyed.next().is_none(), "keys of two cases");
                let value = self.value(*rule, &case.recipe, span, &tags);
                if let Some(kind) = *kept {
                    self.push(kind, value);
                }
            }
        }
        if self.plan.tagged.contains(&node) {
            self.tag(Tag::Node(node));
        }
        Ok(())
    }
}
