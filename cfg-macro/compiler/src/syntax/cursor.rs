//! Steps through one level of Rust tokens.
//!
//! `syn` reads the literals and identifiers. Its `ParseStream` is not used, because a body is set
//! aside until every rule's name is known, and reading goes on after an error.

use super::Diagnostic;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

/// The tokens of one level, and how far they have been read.
#[derive(Clone)]
pub struct Cursor {
    tokens: Vec<TokenTree>,
    next: usize,
    /// Where to point when a token is missing.
    end: Span,
}

impl Cursor {
    /// Sees through the invisible groups that `macro_rules!` puts around fragments.
    pub fn new(stream: TokenStream, end: Span) -> Self {
        Self::opening(stream, end, |_| true)
    }

    /// The contents of `group`.
    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span_close())
    }

    /// Keeps a fragment of several tokens as one group, so that `$x "c"` means `("a" | "b") "c"`.
    pub fn keeping_fragments(stream: TokenStream, end: Span) -> Self {
        Self::opening(stream, end, |group| {
            let mut tokens = group.stream().into_iter();
            tokens.next().is_some_and(|first| is_word(&first, "pub")) || tokens.next().is_none()
        })
    }

    fn opening(stream: TokenStream, end: Span, opens: fn(&Group) -> bool) -> Self {
        let mut tokens = Vec::new();
        let mut open = vec![stream.into_iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group))
                    if group.delimiter() == Delimiter::None && opens(&group) =>
                {
                    open.push(group.stream().into_iter());
                }
                Some(token) => tokens.push(token),
                None => drop(open.pop()),
            }
        }
        Self {
            tokens,
            next: 0,
            end,
        }
    }

    /// The token `ahead` places after the next one.
    pub fn peek(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.next + ahead)
    }

    pub fn is_done(&self) -> bool {
        self.peek(0).is_none()
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let token = self.peek(0)?.clone();
        self.next += 1;
        Some(token)
    }

    /// Splits off the tokens before the first one where `stops` holds.
    pub fn take_until(&mut self, stops: impl Fn(&Self) -> bool) -> Self {
        let first = self.next;
        while !self.is_done() && !stops(self) {
            self.next += 1;
        }
        Self {
            tokens: self.tokens[first..self.next].to_vec(),
            next: 0,
            end: self.span(),
        }
    }

    /// The span of the next token, or of the end.
    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end, TokenTree::span)
    }

    /// The span of the token read last.
    pub fn previous_span(&self) -> Span {
        let read = &self.tokens[..self.next];
        read.last().map_or(self.end, TokenTree::span)
    }

    /// Whether the punctuation `marks` starts `ahead` places after the next token.
    pub fn has_marks(&self, ahead: usize, marks: &str) -> bool {
        marks.chars().zip(ahead..).all(|(mark, ahead)| {
            matches!(self.peek(ahead), Some(TokenTree::Punct(found)) if found.as_char() == mark)
        })
    }

    pub fn has_word(&self, ahead: usize, word: &str) -> bool {
        self.peek(ahead).is_some_and(|token| is_word(token, word))
    }

    pub fn take_marks(&mut self, marks: &str) -> bool {
        let found = self.has_marks(0, marks);
        self.next += if found { marks.len() } else { 0 };
        found
    }

    pub fn take_word(&mut self, word: &str) -> Option<Ident> {
        self.has_word(0, word).then(|| self.take_ident())?
    }

    pub fn take_ident(&mut self) -> Option<Ident> {
        let TokenTree::Ident(ident) = self.peek(0)?.clone() else {
            return None;
        };
        self.next += 1;
        Some(ident)
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let group = match self.peek(0)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => group.clone(),
            _ => return None,
        };
        self.next += 1;
        Some(group)
    }

    /// An error at the next token, which is not `wanted`.
    pub fn expected(&self, wanted: &str) -> Diagnostic {
        Diagnostic::error(self.span(), format!("expected {wanted}"))
    }

    /// Fails unless all has been read, saying that `wanted` could have come next.
    pub fn finish(&self, wanted: &str) -> Result<(), Diagnostic> {
        match self.peek(0) {
            None => Ok(()),
            Some(_) => Err(self.expected(wanted)),
        }
    }
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// `ident` without the `r#` of a raw identifier.
pub fn unraw(ident: &Ident) -> String {
    ident.unraw().to_string()
}
