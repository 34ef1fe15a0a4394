//! A rule's body, from the loosest operator down to a sequence.

use super::head::take_right;
use super::reader::{Reader, ends_sequence};
use crate::grammar::Expr;
use crate::grammar::form::{Form, Precedence};
use crate::syntax::cursor::Cursor;
use crate::syntax::semantics::{Action, Alternative};
use crate::syntax::{REPORTED, choice, limits, sequence};
use proc_macro2::{Delimiter, Group, TokenTree};

/// The alternatives of one rule, through all of its definitions.
#[derive(Default)]
pub struct Body {
    exprs: Vec<Expr>,
    levels: Vec<usize>,
    right_levels: Vec<usize>,
    pub alternatives: Vec<Alternative>,
}

impl Body {
    /// Adds an alternative to the level that is open, or to the next one if it is `looser`.
    pub fn push(&mut self, expr: Expr, alternative: Alternative, looser: bool) {
        self.levels.push(self.level() + usize::from(looser));
        self.exprs.push(expr);
        self.alternatives.push(alternative);
    }

    fn level(&self) -> usize {
        self.levels.last().copied().unwrap_or(0)
    }

    pub fn into_parts(self) -> (Expr, Vec<Alternative>) {
        if self.level() == 0 && self.right_levels.is_empty() {
            return (choice(self.exprs), self.alternatives);
        }
        let precedence = |&level: &usize| Precedence {
            level,
            right: self.right_levels.binary_search(&level).is_ok(),
        };
        let precedences = self.levels.iter().map(precedence).collect();
        let levels = Form::Levels(self.exprs, precedences);
        (levels.into(), self.alternatives)
    }
}

impl Reader<'_> {
    /// Reads all of `cursor`, which is the body of one definition.
    pub fn definition(&mut self, cursor: &mut Cursor, body: &mut Body) {
        let mut looser = false;
        loop {
            let right = take_right(cursor);
            let span = cursor.span();
            self.start_alternative();
            let expr = self.operation(cursor, 0);
            let action = self.action(cursor);
            body.push(expr, Alternative { span, action }, looser);
            if right {
                body.right_levels.push(body.level());
            }
            looser = cursor.take_marks(">");
            if !looser && !cursor.take_marks("|") {
                return;
            }
        }
    }

    /// Reads all that is in `group`, which is itself inside `depth` groups.
    pub fn group(&mut self, group: &Group, depth: usize) -> Expr {
        if depth >= limits::GROUP_DEPTH {
            self.diagnostics
                .error(group.span_open(), limits::too_deep());
            return REPORTED;
        }
        let cursor = &mut Cursor::keeping_fragments(group.stream(), group.span_close());
        let outer_numbers = self.numbers.len();
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.operation(cursor, depth + 1));
            let span = cursor.span();
            if self.action(cursor).is_some() {
                let message = "an action ends an alternative of a rule; move this group to a rule";
                self.diagnostics.error(span, message);
            }
            if alternatives.len() > 1 || !cursor.is_done() {
                self.numbers.truncate(outer_numbers);
            }
            if cursor.take_marks(">") {
                let message = "levels divide a whole rule; move this group to a rule, \
                               or write '>' for the character";
                self.diagnostics.error(cursor.previous_span(), message);
            } else if !cursor.take_marks("|") {
                return choice(alternatives);
            }
        }
    }

    /// Takes an action, and anything else up to the next alternative.
    fn action(&mut self, cursor: &mut Cursor) -> Option<Action> {
        if !cursor.take_marks("=>") {
            return None;
        }
        let is_fallible = cursor.take_marks("?");
        let block = cursor.take_group(Delimiter::Brace).or_else(|| {
            let fragment = cursor.take_group(Delimiter::None)?;
            let mut block = Group::new(Delimiter::Brace, TokenTree::from(fragment.clone()).into());
            block.set_span(fragment.span());
            Some(block)
        });
        let rest = cursor.take_until(|at| at.has_marks(0, "|") || at.has_marks(0, ">"));
        if block.is_none() {
            self.diagnostics
                .push(rest.expected("an action in braces: `=> { … }`"));
            // What is left of a Rust expression would only give more errors.
            cursor.take_until(|_| false);
        } else {
            self.diagnostics
                .report(rest.finish("`|`, `>` or `;` after an action"));
        }
        Some(Action {
            block: block?,
            is_fallible,
        })
    }

    /// Sequences joined by `&` and `-`.
    fn operation(&mut self, cursor: &mut Cursor, depth: usize) -> Expr {
        let mut left = self.sequence(cursor, depth);
        loop {
            let (form, place): (fn(_) -> _, _) = if cursor.take_marks("&") {
                (Form::Intersection, "after `&`")
            } else if cursor.take_marks("-") {
                (Form::Difference, "after `-`")
            } else {
                return left;
            };
            let span = cursor.previous_span();
            let right = self.condition(place, |reader| reader.sequence(cursor, depth));
            // Each operator makes the expression deeper.
            self.operators += 1;
            if self.operators <= limits::GROUP_DEPTH {
                left = form([left, right]).into();
            } else if self.operators == limits::GROUP_DEPTH + 1 {
                let most = limits::GROUP_DEPTH;
                let message = format!("an alternative takes at most {most} of `&` and `-`");
                self.diagnostics.error(span, message);
            }
        }
    }

    fn sequence(&mut self, cursor: &mut Cursor, depth: usize) -> Expr {
        let mut parts = Vec::new();
        while !ends_sequence(cursor) {
            parts.push(self.part(cursor, depth));
        }
        if parts.is_empty() {
            let wanted = match cursor.peek(0) {
                Some(TokenTree::Punct(mark)) if matches!(mark.as_char(), '&' | '-' | '>') => {
                    format!("something to match before this; the character is '{mark}'")
                }
                _ => "something to match before this; the empty string is `\"\"`".to_owned(),
            };
            self.diagnostics.push(cursor.expected(&wanted));
        }
        sequence(parts)
    }
}
