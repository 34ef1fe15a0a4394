//! The benchmark languages in pest, which takes only UTF-8.

use pest::Parser;

mod validate {
    #[derive(pest_derive::Parser)]
    #[grammar = "tokens.pest"]
    #[grammar = "validate.pest"]
    pub struct Rules;
}

mod tree {
    #[derive(pest_derive::Parser)]
    #[grammar = "tokens.pest"]
    #[grammar = "tree.pest"]
    pub struct Rules;
}

/// Is this JSON, in valid UTF-8?
pub fn json(input: &[u8]) -> bool {
    matches(validate::Rule::json, input)
}

/// Is this one NMEA sentence with its line end?
pub fn nmea(input: &[u8]) -> bool {
    matches(validate::Rule::nmea, input)
}

/// Is this a console command?
pub fn console(input: &[u8]) -> bool {
    matches(validate::Rule::console, input)
}

/// Is this an arithmetic expression?
pub fn arithmetic(input: &[u8]) -> bool {
    matches(validate::Rule::arithmetic, input)
}

fn matches(rule: validate::Rule, input: &[u8]) -> bool {
    str::from_utf8(input).is_ok_and(|text| validate::Rules::parse(rule, text).is_ok())
}

/// A tree's nodes, of which only the spans can be compared with another parser's.
pub struct Tree<'a>(pest::iterators::Pairs<'a, tree::Rule>);

impl Tree<'_> {
    /// The span of each node, parents first.
    pub fn spans(self) -> Vec<std::ops::Range<usize>> {
        let spans = self.0.flatten().map(|node| node.as_span());
        spans.map(|span| span.start()..span.end()).collect()
    }
}

/// The tree of a JSON document.
pub fn json_tree(input: &[u8]) -> Option<Tree<'_>> {
    parse(tree::Rule::json, input)
}

/// The tree of an NMEA sentence.
pub fn nmea_tree(input: &[u8]) -> Option<Tree<'_>> {
    parse(tree::Rule::nmea, input)
}

fn parse(rule: tree::Rule, input: &[u8]) -> Option<Tree<'_>> {
    tree::Rules::parse(rule, str::from_utf8(input).ok()?)
        .ok()
        .map(Tree)
}
