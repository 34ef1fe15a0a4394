//! A parse tree and its nodes.

use crate::grammar::Rule;
use crate::tree::{Derivation, NodeFormat, Packed};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

/// The structure of an input, in the shown rules `R` of its grammar. A [`Parser`](crate::Parser)
/// makes it.
///
/// Where the input has several trees, children are chosen from left to right: the one that starts
/// first, then the longest, then that of the rule declared first.
///
/// It displays as an outline.
///
/// ```
/// cfg_runtime::cfg_grammar! { grammar minus { e -> e "-" e | ['0'..='9']; } }
///
/// let mut parser = minus::Parser::<512>::new();
/// let tree = parser.parse("7-2-1")?;
/// assert!(tree.is_ambiguous());
/// assert_eq!(tree.to_string(), r#"e 0..5
///   e 0..3
///     e 0..1 "7"
///     e 2..3 "2"
///   e 4..5 "1"
/// "#);
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Tree<'parser, 'input, R> {
    root: Node<'parser, 'input, R>,
    is_ambiguous: bool,
    slots_used: usize,
}

impl<'parser, 'input, R: Rule> Tree<'parser, 'input, R> {
    pub(crate) fn new(derivation: Derivation<'parser>, input: &'input [u8]) -> Self {
        let (root, below) = derivation.nodes.split_first().unwrap_or((&[0; 3], &[]));
        Self {
            root: Node {
                packed: root,
                below,
                input,
                rule: PhantomData,
            },
            is_ambiguous: derivation.is_ambiguous,
            slots_used: derivation.slots_used,
        }
    }

    /// The start rule's node, which spans the whole input.
    #[must_use]
    pub fn root(&self) -> Node<'parser, 'input, R> {
        self.root
    }

    /// Whether the shown rules allow another tree. Choices that show in no node do not count.
    #[must_use]
    pub fn is_ambiguous(&self) -> bool {
        self.is_ambiguous
    }

    /// The fewest slots with which a parser can build this tree.
    #[must_use]
    pub fn slots_used(&self) -> usize {
        self.slots_used
    }
}

/// A shown rule and the part of the input that it matched.
///
/// It displays as an outline of itself and all below it.
///
/// ```
/// cfg_runtime::cfg_grammar! {
///     grammar csv {
///         row       -> field ("," field)*;
///         pub field -> [^ ',']*;
///     }
/// }
///
/// let mut parser = csv::Parser::<32>::new();
/// let fields = parser.parse("a,,bc")?.root().children();
/// assert!(fields.map(|field| field.span()).eq([0..1, 2..2, 3..5]));
/// # Ok::<(), cfg_runtime::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'parser, 'input, R> {
    packed: &'parser Packed,
    /// The rest of the subtree, in pre-order.
    pub(crate) below: &'parser [Packed],
    input: &'input [u8],
    rule: PhantomData<R>,
}

impl<'parser, 'input, R: Rule> Node<'parser, 'input, R> {
    const FORMAT: NodeFormat = NodeFormat::new(R::ALL.len());

    /// The rule that matched.
    #[must_use]
    pub fn rule(&self) -> R {
        let rule = R::ALL.get(Self::FORMAT.rule(self.packed));
        rule.copied().unwrap_or(R::START)
    }

    /// Where in the input it matched.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        Self::FORMAT.span(self.packed)
    }

    /// What it matched.
    #[must_use]
    pub fn bytes(&self) -> &'input [u8] {
        self.input.get(self.span()).unwrap_or_default()
    }

    /// What it matched, if that is valid UTF-8.
    #[must_use]
    pub fn as_str(&self) -> Option<&'input str> {
        core::str::from_utf8(self.bytes()).ok()
    }

    /// The nodes directly below this one, from left to right.
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'parser, 'input, R> {
        let (parent, mut index) = (*self, 0);
        core::iter::from_fn(move || {
            let child = parent.at(index)?;
            index += 1 + child.below.len();
            Some(child)
        })
    }

    /// This node and all below it, each before its children, from left to right. In reverse, each
    /// comes after its children, which evaluates a tree without recursion.
    pub fn descendants(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + Clone + use<'parser, 'input, R> {
        let top = *self;
        core::iter::once(top).chain((0..top.below.len()).filter_map(move |index| top.at(index)))
    }

    /// The first of the [`descendants`](Self::descendants) that is a `rule`: this node, or one at any
    /// depth below it. To stay on one level, search [`children`](Self::children).
    #[must_use]
    pub fn find(&self, rule: R) -> Option<Self> {
        self.descendants().find(|node| node.rule() == rule)
    }

    fn at(&self, index: usize) -> Option<Self> {
        let (packed, rest) = self.below.get(index..)?.split_first()?;
        Some(Self {
            packed,
            below: rest.get(..Self::FORMAT.size(packed).saturating_sub(1))?,
            ..*self
        })
    }
}

impl<R: Rule> fmt::Debug for Tree<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tree")
            .field("root", &self.root)
            .field("is_ambiguous", &self.is_ambiguous)
            .field("slots_used", &self.slots_used)
            .finish()
    }
}

impl<R: Rule> fmt::Debug for Node<'_, '_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("rule", &self.rule())
            .field("span", &self.span())
            .finish_non_exhaustive()
    }
}
