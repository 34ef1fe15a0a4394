//! Adds types, labels and actions to a random grammar. Each value is a string that spells its tree.

use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::grammar::{Expr, Grammar};
use cfg_compiler::syntax::{Diagnostic, Kind, Reading, inline};
use fastrand::Rng;
use std::collections::BTreeMap;

/// What the actions use. The types of its functions hold each label to its arity.
pub const PRELUDE: &str = r#"
type Alias = String;
trait Show { fn show(self) -> String; }
impl Show for String { fn show(self) -> String { self } }
impl Show for &[u8] { fn show(self) -> String { String::from_utf8(self.into()).unwrap() } }
fn one(value: impl Show) -> String { value.show() }
fn optional(value: Option<impl Show>) -> String { many(value.into_iter()) }
fn many(values: impl Iterator<Item: Show>) -> String { values.map(|it| it.show() + ";").collect() }
#[track_caller]
fn among(found: Result<String, cfg_runtime::Error>, wanted: &[&str]) {
    assert!(wanted.contains(&&*found.clone().unwrap()), "{found:?} is not among {wanted:?}");
}
"#;

const TYPES: [&str; 2] = ["String", "Alias"];

pub enum Part {
    Bytes(ByteSet),
    Rule(usize),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat(Box<Part>, u32, Option<u32>),
    /// On a typed rule.
    Value(String, usize),
    Text(String, Box<Part>),
}

pub struct Alternative {
    pub part: Part,
    pub has_action: bool,
}

pub struct Rule {
    pub public: bool,
    /// An index of [`TYPES`].
    pub value_type: Option<usize>,
    pub alternatives: Vec<Alternative>,
}

pub struct Typed {
    pub rules: Vec<Rule>,
    /// The rules as the compiler reads them.
    pub reading: Reading,
}

impl Typed {
    pub fn new(grammar: &Grammar, rng: &mut Rng) -> Self {
        let is_typed = |rule, rng: &mut Rng| rule == grammar.start || rng.usize(..4) > 0;
        let types = (grammar.ids()).map(|rule| is_typed(rule, rng).then(|| rng.usize(..4) / 3));
        let types: Vec<Option<usize>> = types.collect();
        // Half of the grammars use every value and no text, so that ambiguous input can be compared.
        let is_plain = rng.bool();
        let rules = grammar.rules.iter().zip(&types).map(|(rule, &value_type)| {
            let alternative = |expr| {
                let has_action = value_type.is_some() && rng.usize(..5) > 0;
                let part = decorate(expr, &types, has_action.then_some(is_plain), rng);
                Alternative { part, has_action }
            };
            Rule {
                public: rule.public,
                value_type,
                alternatives: rule.body.parts().iter().map(alternative).collect(),
            }
        });
        let rules: Vec<Rule> = rules.collect();
        let mut reading = inline::read(&spell(&rules));
        // The notation starts at the first rule, whose language may be empty.
        let is_sound = |it: &Diagnostic| it.kind != Kind::Malformed;
        assert!(
            reading.diagnostics.iter().all(is_sound),
            "{}",
            reading.diagnostics
        );
        reading.grammar.start = grammar.start;
        Self { rules, reading }
    }

    pub fn is_shown(&self, rule: usize) -> bool {
        (self.rules.get(rule)).is_some_and(|it| it.public || it.value_type.is_some())
    }

    /// In the inline notation.
    pub fn spell(&self) -> String {
        spell(&self.rules)
    }
}

fn spell(rules: &[Rule]) -> String {
    let mut text = String::new();
    for (id, rule) in rules.iter().enumerate() {
        for (index, Alternative { part, has_action }) in rule.alternatives.iter().enumerate() {
            text += if rule.public { "pub " } else { "" };
            text += &format!("r{id}");
            text.extend(rule.value_type.map(|it| format!(": {}", TYPES[it])));
            text += &format!(" -> {}", part.spell());
            if *has_action {
                let show = |(name, arity)| format!(" + \" {name}=\" + &{arity}({name})");
                let labels: String = part.arities().into_iter().map(show).collect();
                text += &format!(" => {{ String::from(\"(r{id}.{index}\"){labels} + \")\" }}");
            }
            text += ";\n";
        }
    }
    text
}

/// `labels` is `None` for no labels, or tells whether they go on all typed rules and nothing else.
fn decorate(expr: &Expr, types: &[Option<usize>], labels: Option<bool>, rng: &mut Rng) -> Part {
    let mut all = |parts: &[Expr]| {
        parts
            .iter()
            .map(|it| decorate(it, types, labels, rng))
            .collect()
    };
    let part = match expr {
        Expr::Bytes(bytes) => Part::Bytes(*bytes),
        Expr::Sequence(parts) => Part::Sequence(all(parts)),
        Expr::Choice(parts) => Part::Choice(all(parts)),
        Expr::Repeat { item, min, max } => {
            let item = decorate(item, types, labels.filter(|_| *max != Some(0)), rng);
            Part::Repeat(Box::new(item), *min, *max)
        }
        Expr::Rule(rule) => match (types[rule.0], labels) {
            (Some(value_type), Some(is_plain)) if is_plain || rng.usize(..5) > 0 => {
                Part::Value(format!("v{value_type}{}", rng.usize(..4)), rule.0)
            }
            _ => Part::Rule(rule.0),
        },
        _ => unreachable!("random grammars are plain"),
    };
    if labels == Some(false) && rng.usize(..6) == 0 {
        // The `""` makes it text even if it is one typed rule.
        let group = Part::Sequence(vec![part, Part::Sequence(Vec::new())]);
        return Part::Text(format!("t{}", rng.usize(..3)), Box::new(group));
    }
    part
}

impl Part {
    fn spell(&self) -> String {
        let join = |parts: &[Self], with| Vec::from_iter(parts.iter().map(Self::spell)).join(with);
        match self {
            Self::Bytes(bytes) => {
                let members = bytes.iter().map(|byte| format!("{byte:#04x}"));
                format!("[{}]", Vec::from_iter(members).join(" | "))
            }
            Self::Rule(rule) => format!("r{rule}"),
            Self::Sequence(parts) if parts.is_empty() => "\"\"".into(),
            Self::Sequence(parts) => format!("({})", join(parts, " ")),
            Self::Choice(parts) => format!("({})", join(parts, " | ")),
            Self::Repeat(item, min, max) => {
                let max = max.map_or(String::new(), |max| max.to_string());
                let item = item.spell();
                // Bare, a label on text would take in the repetition.
                match item.starts_with('t') {
                    true => format!("({item}){{{min},{max}}}"),
                    false => format!("{item}{{{min},{max}}}"),
                }
            }
            Self::Value(label, rule) => format!("{label}:r{rule}"),
            Self::Text(label, item) => format!("{label}:{}", item.spell()),
        }
    }

    /// For each label: `one`, `optional` or `many`, as docs/values.md says.
    pub fn arities(&self) -> BTreeMap<&str, &'static str> {
        fn visit<'a>(
            part: &'a Part,
            arity: &'static str,
            found: &mut BTreeMap<&'a str, &'static str>,
        ) {
            if let Part::Value(label, _) | Part::Text(label, _) = part {
                (found.entry(label).and_modify(|it| *it = "many")).or_insert(arity);
            }
            let optional = if arity == "one" { "optional" } else { arity };
            match part {
                Part::Sequence(parts) => parts.iter().for_each(|it| visit(it, arity, found)),
                Part::Choice(parts) => parts.iter().for_each(|it| visit(it, optional, found)),
                Part::Repeat(item, 0, Some(1)) => visit(item, optional, found),
                Part::Repeat(item, ..) => visit(item, "many", found),
                Part::Text(_, item) => visit(item, arity, found),
                Part::Bytes(_) | Part::Rule(_) | Part::Value(..) => {}
            }
        }
        let mut found = BTreeMap::new();
        visit(self, "one", &mut found);
        found
    }
}

/// What the action of an alternative gives, for the values of each of its labels.
pub fn action(
    typed: &Typed,
    rule: usize,
    index: usize,
    values: impl Fn(&str) -> Vec<String>,
) -> String {
    let mut text = format!("(r{rule}.{index}");
    for (label, arity) in typed.rules[rule].alternatives[index].part.arities() {
        let end = if arity == "one" { "" } else { ";" };
        text += &format!(" {label}=");
        text.extend(values(label).into_iter().map(|value| value + end));
    }
    text + ")"
}
