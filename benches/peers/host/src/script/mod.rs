//! The language of benches/grammars/script.rs. Each parser folds the syntax tree into a digest, so
//! that none allocates nodes and all can be held to the same tree.

pub mod lalrpop;
pub mod peg;

/// A kind of node.
pub enum Kind {
    Then,
    Let,
    Assign,
    Print,
    While,
    If,
    Else,
    Negate,
    Times,
    Over,
    Plus,
    Minus,
    Less,
    Equal,
}

/// The digest of a node, from those of its children.
#[inline]
pub fn node(kind: Kind, left: u32, right: u32) -> u32 {
    mix(mix(kind as u32, left), right)
}

/// The digest of a name or a number.
#[inline]
pub fn text(bytes: &[u8]) -> u32 {
    mix(
        bytes.len() as u32,
        bytes.first().map_or(0, |&byte| byte.into()),
    )
}

#[inline]
fn mix(digest: u32, next: u32) -> u32 {
    (digest.rotate_left(5) ^ next).wrapping_mul(0x9e37_79b9)
}
