//! A definition's body: alternations of concatenations of repeated elements.

use super::Alphabet;
use super::definition::{Definition, File};
use super::gap::{self, Cause, Gap};
use super::lexer::{Kind, Token};
use super::names::{Entry, FileId, Names};
use crate::grammar::Expr;
use crate::grammar::form::{Form, Literal};
use crate::syntax::{Diagnostic, Diagnostics, REPORTED, choice, limits, sequence, unicode};
use std::ops::RangeInclusive;

/// What the rule of `entry` derives, and its gaps. `asked` is the alphabet that the user named.
pub fn read<'a>(
    entry: &Entry<'a>,
    names: &Names<'a>,
    asked: Option<Alphabet>,
    diagnostics: &mut Diagnostics,
) -> (Expr, Vec<Gap<'a>>) {
    let mut gaps = Vec::new();
    if entry.definitions[0].1.operator.kind == Kind::Extend {
        gaps.push(Gap {
            place: entry.place.clone(),
            cause: Cause::OnlyExtended(entry.name),
        });
    }
    let mut alternatives = Vec::new();
    for &(id, definition) in &entry.definitions {
        let earlier_gaps = gaps.len();
        let file = names.file(id);
        let inferred = match file.is_octet(definition) {
            true => Alphabet::Bytes,
            false => file.alphabet,
        };
        let reader = Reader {
            names,
            asked,
            alphabet: asked.unwrap_or(inferred),
            id,
            file,
            previous: &definition.operator,
            rest: &definition.body,
            gaps: &mut gaps,
        };
        let read = diagnostics.report(reader.definition(definition));
        if read.is_none() {
            // In a malformed body, a word need not have been meant as a name.
            gaps.truncate(earlier_gaps);
        }
        alternatives.extend(read.unwrap_or_else(|| vec![REPORTED]));
    }
    (choice(alternatives), gaps)
}

struct Reader<'a, 'b> {
    names: &'b Names<'a>,
    asked: Option<Alphabet>,
    alphabet: Alphabet,
    id: FileId,
    file: &'a File,
    previous: &'a Token,
    rest: &'a [Token],
    gaps: &'b mut Vec<Gap<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn definition(mut self, definition: &Definition) -> Result<Vec<Expr>, Diagnostic> {
        let prose = definition.prose().map(|prose| self.file.text(prose));
        if let Some(rule) = prose.and_then(|prose| self.names.cited(self.id, prose)) {
            return Ok(vec![Expr::Rule(rule)]);
        }
        let alternatives = self.alternatives(0)?;
        match self.take() {
            Some(closer) => Err(self.file.error(closer, "this bracket closes nothing")),
            None => Ok(alternatives),
        }
    }

    fn peek(&self) -> Option<&'a Kind> {
        self.rest.first().map(|token| &token.kind)
    }

    fn take(&mut self) -> Option<&'a Token> {
        (self.previous, self.rest) = self.rest.split_first()?;
        Some(self.previous)
    }

    /// Reads up to a closing bracket or the end, inside `depth` groups.
    fn alternatives(&mut self, depth: usize) -> Result<Vec<Expr>, Diagnostic> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.repetition(depth)?];
            while !matches!(self.peek(), None | Some(Kind::Mark('/' | ')' | ']'))) {
                parts.push(self.repetition(depth)?);
            }
            alternatives.push(sequence(parts));
            if self.peek() != Some(&Kind::Mark('/')) {
                return Ok(alternatives);
            }
            self.take();
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        let (min, max) = match self.peek() {
            Some(&Kind::Repeat { min, max }) => (min, max),
            Some(Kind::HugeRepeat(limit)) => {
                self.gap(&self.rest[0], Cause::TooLarge(limit.clone()));
                (1, Some(1))
            }
            _ => return self.element(depth),
        };
        self.take_repeat()?;
        let gaps = self.gaps.len();
        let item = self.element(depth)?;
        if max == Some(0) {
            if let [
                Gap {
                    place,
                    cause: Cause::Undefined(name),
                },
            ] = &self.gaps[gaps..]
                && let Some(digits) = name.strip_prefix(['x', 'X'])
                && u32::from_str_radix(digits, 16).is_ok()
            {
                let message =
                    format!("`0{name}` is `{name}` repeated zero times; write `%x{digits}`");
                return Err(Diagnostic::error(place.clone(), message));
            }
            self.gaps.truncate(gaps);
            return Ok(Expr::EMPTY);
        }
        Ok(item.repeat(min, max))
    }

    /// Takes a repeat, and notes blanks that make it look like a suffix of the element before.
    fn take_repeat(&mut self) -> Result<(), Diagnostic> {
        let (before, repeat) = (self.previous, &self.rest[0]);
        self.take();
        let text = self.file.text(repeat);
        let touches_element = before.range.end == repeat.range.start
            && !matches!(
                before.kind,
                Kind::Define | Kind::Extend | Kind::Mark('/' | '(' | '[')
            );
        let next =
            (self.rest.first()).filter(|next| !matches!(next.kind, Kind::Mark('/' | ')' | ']')));
        let cause = match next {
            None if touches_element => {
                return Err(self.file.error(repeat, gap::repeat_after_element(text)));
            }
            Some(next) if next.range.start > repeat.range.end => match touches_element {
                true => Cause::RepeatAfterElement(text),
                false => Cause::BlankAfterRepeat(text),
            },
            _ => return Ok(()),
        };
        self.gap(repeat, cause);
        Ok(())
    }

    fn element(&mut self, depth: usize) -> Result<Expr, Diagnostic> {
        const WANTED: &str = "expected a name, a string, a value or a group";
        let Some(token) = self.take() else {
            let message = format!("{WANTED} after this");
            return Err(self.file.error(self.previous, message));
        };
        match &token.kind {
            Kind::Name => {
                let name = self.file.text(token);
                Ok(match self.names.resolve(self.id, name) {
                    Some(rule) => Expr::Rule(rule),
                    None => self.gap(token, Cause::Undefined(name)),
                })
            }
            Kind::Prose => Ok(self.gap(token, Cause::Prose)),
            Kind::Text { text, ignore_case } => {
                let plain = unicode::text(text.as_bytes(), *ignore_case);
                Ok(literal(text.clone().into_bytes(), *ignore_case, plain))
            }
            Kind::Values(ranges) => Ok(self.values(token, ranges)),
            Kind::HugeValue(limit) => Ok(self.gap(token, Cause::TooLarge(limit.clone()))),
            Kind::Mark('(') => self.group(token, ')', depth),
            Kind::Mark('[') => Ok(self.group(token, ']', depth)?.repeat(0, Some(1))),
            Kind::Invalid(cause) => Err(self.file.error(token, cause)),
            Kind::Define | Kind::Extend => {
                let message = "unexpected `=`; each rule starts on a line of its own";
                Err(self.file.error(token, message))
            }
            Kind::Mark(_) | Kind::Repeat { .. } | Kind::HugeRepeat(_) => {
                Err(self.file.error(token, WANTED))
            }
        }
    }

    /// Notes a gap, which matches nothing.
    fn gap(&mut self, token: &Token, cause: Cause<'a>) -> Expr {
        let place = self.file.place(token);
        self.gaps.push(Gap { place, cause });
        Expr::NEVER
    }

    fn group(&mut self, opener: &Token, closer: char, depth: usize) -> Result<Expr, Diagnostic> {
        if depth == limits::GROUP_DEPTH {
            return Err(self.file.error(opener, limits::too_deep()));
        }
        let alternatives = self.alternatives(depth + 1)?;
        match self.take() {
            Some(token) if token.kind == Kind::Mark(closer) => Ok(choice(alternatives)),
            _ => {
                let message = format!("this bracket has no closing `{closer}`");
                Err(self.file.error(opener, message))
            }
        }
    }

    /// `%x0D.0A` is a literal, and `%x30-39` a class. Either is cut off where the alphabet ends.
    fn values(&mut self, token: &Token, ranges: &[RangeInclusive<u32>]) -> Expr {
        let is_beyond = |range: &RangeInclusive<u32>| *range.start() > unicode::LAST;
        if self.asked != Some(Alphabet::Bytes) && ranges.iter().any(is_beyond) {
            let limit = "this is above 0x10FFFF, the last code point".to_owned();
            return self.gap(token, Cause::TooLarge(limit));
        }
        let alphabet = self.alphabet;
        let plain = sequence(ranges.iter().map(|range| alphabet.any_of(range)).collect());
        let single = |range: &RangeInclusive<u32>| {
            let bytes = alphabet.encode(*range.start());
            bytes.filter(|_| range.start() == range.end())
        };
        match ranges.iter().map(single).collect::<Option<Vec<_>>>() {
            Some(characters) => literal(characters.concat(), false, plain),
            None => Form::Class(plain).into(),
        }
    }
}

fn literal(text: Vec<u8>, ignore_case: bool, plain: Expr) -> Expr {
    Form::Literal(Literal { text, ignore_case }, plain).into()
}
