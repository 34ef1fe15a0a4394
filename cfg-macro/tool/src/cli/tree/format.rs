//! Writes a tree as an outline, as JSON or for Graphviz.

use crate::cli::escape;
use cfg_compiler::grammar::Grammar;
use cfg_tool::engine::Node;
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A node a line, indented
    Outline,
    /// An object a tree, on one line
    Json,
    /// A Graphviz digraph a tree
    #[value(alias = "graphviz")]
    Dot,
}

/// A tree's nodes in preorder, and what they refer to.
pub struct View<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a [u8],
    pub nodes: &'a [Node],
}

impl View<'_> {
    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Outline => self.outline(out),
            Format::Json => self.json(out),
            Format::Dot => self.dot(out),
        }
    }

    fn name(&self, node: &Node) -> &str {
        &self.grammar[node.rule].name
    }

    /// What a leaf matched. The same for every node would take space quadratic in the depth.
    fn leaf_bytes(&self, index: usize) -> Option<&[u8]> {
        let node = &self.nodes[index];
        (self.next_depth(index) <= node.depth).then(|| &self.input[node.span.clone()])
    }

    /// The depth of the node after the one at `index`; after the last, the root's.
    fn next_depth(&self, index: usize) -> usize {
        self.nodes.get(index + 1).map_or(0, |next| next.depth)
    }

    /// The rule and its span, and for a leaf its text, as the runtime's `Tree` displays them.
    fn label(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let label = format!("{} {:?}", self.name(node), node.span);
        match self.leaf_bytes(index) {
            Some(bytes) => format!("{label} {}", escape::quoted(bytes)),
            None => label,
        }
    }

    fn outline(&self, out: &mut impl Write) -> io::Result<()> {
        for (index, node) in self.nodes.iter().enumerate() {
            writeln!(out, "{}{}", "  ".repeat(node.depth), self.label(index))?;
        }
        Ok(())
    }

    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        for (index, node) in self.nodes.iter().enumerate() {
            let rule = escape::json(self.name(node));
            let (start, end) = (node.span.start, node.span.end);
            write!(out, r#"{{"rule":{rule},"start":{start},"end":{end},"#)?;
            if let Some(bytes) = self.leaf_bytes(index) {
                write!(out, "{},", escape::json_member(bytes))?;
            }
            write!(out, r#""children":["#)?;
            let closed = node.depth + 1 - self.next_depth(index);
            let has_sibling = closed > 0 && index + 1 < self.nodes.len();
            write!(
                out,
                "{}{}",
                "]}".repeat(closed),
                if has_sibling { "," } else { "" }
            )?;
        }
        writeln!(out)
    }

    fn dot(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=box];")?;
        let mut ancestors = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let label = escape::graphviz(&self.label(index));
            writeln!(out, "  n{index} [label=\"{label}\"];")?;
            ancestors.truncate(node.depth);
            if let Some(parent) = ancestors.last() {
                writeln!(out, "  n{parent} -> n{index};")?;
            }
            ancestors.push(index);
        }
        writeln!(out, "}}")
    }
}
