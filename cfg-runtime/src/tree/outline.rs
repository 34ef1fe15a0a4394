//! Displays a tree as an indented outline, in constant stack.

use crate::grammar::Rule;
use crate::node::{Node, Tree};
use core::fmt::{self, Write};

/// How many ancestors are remembered. The depth of a node below them is found by a search.
const REMEMBERED: usize = 16;

impl<R: Rule> fmt::Display for Tree<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<R: Rule> fmt::Display for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each with its number in pre-order.
        let mut ancestors = heapless::Vec::<(usize, Self), REMEMBERED>::new();
        for (number, node) in self.descendants().enumerate() {
            while ancestors
                .last()
                .is_some_and(|(first, it)| first + it.below.len() < number)
            {
                ancestors.pop();
            }
            let depth = ancestors.last().map_or(0, |&(first, nearest)| {
                ancestors.len() - 1
                    + if ancestors.is_full() {
                        depth_of(nearest, number - first)
                    } else {
                        1
                    }
            });
            // When the list is full, the search above does without this node.
            let _ = ancestors.push((number, node));

            (0..depth).try_for_each(|_| f.write_str("  "))?;
            let span = node.span();
            write!(f, "{} {}..{}", node.rule().name(), span.start, span.end)?;
            if node.below.is_empty() {
                write_quoted(f, node.bytes())?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

/// How far below `top` its descendant with this `number` is.
fn depth_of<R: Rule>(top: Node<'_, '_, R>, mut number: usize) -> usize {
    let (mut depth, mut siblings) = (0, top.children());
    while number > 0
        && let Some(node) = siblings.next()
    {
        number -= 1;
        if number <= node.below.len() {
            (depth, siblings) = (depth + 1, node.children());
        } else {
            number -= node.below.len();
        }
    }
    depth
}

fn write_quoted(f: &mut fmt::Formatter<'_>, bytes: &[u8]) -> fmt::Result {
    f.write_str(" \"")?;
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                // Not `escape_debug`, which links Unicode tables and a panic.
                '"' | '\\' | '\t' | '\n' | '\r' => {
                    write!(f, "{}", (character as u8).escape_ascii())?;
                }
                _ if character.is_control() => write!(f, "\\u{{{:x}}}", u32::from(character))?,
                _ => f.write_char(character)?,
            }
        }
        write!(f, "{}", chunk.invalid().escape_ascii())?;
    }
    f.write_char('"')
}
