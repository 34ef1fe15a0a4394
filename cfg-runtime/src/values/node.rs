//! A tree's nodes as values.

use crate::grammar::Rule;
use crate::node::Node;
use core::str::FromStr;

impl<R: Rule> Node<'_, '_, R> {
    /// What it matched, read through [`FromStr`]. `None` if that fails, or if it is not UTF-8.
    ///
    /// ```
    /// cfg_runtime::cfg_grammar! { grammar digits { n -> ['0'..='9']+; } }
    ///
    /// let mut parser = digits::Parser::<8>::new();
    /// let root = parser.parse("300")?.root();
    /// assert_eq!((root.parse::<u16>(), root.parse::<u8>()), (Some(300), None));
    /// # Ok::<(), cfg_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn parse<T: FromStr>(&self) -> Option<T> {
        self.as_str()?.parse().ok()
    }
}
