//! A definition's body: alternations of concatenations of repeated elements.

use super::Alphabet;
use super::definition::{Definition, File};
use super::lexer::{Kind, Token};
use super::names::{Entry, FileId, Names};
use crate::grammar::Expr;
use crate::grammar::byte_set::ByteSet;
use crate::syntax::{Diagnostic, Diagnostics, Place, REPORTED, choice, limits, sequence, unicode};
use std::ops::RangeInclusive;

/// Something that a rule leaves unsaid. It is an error only if the rule is needed.
pub struct Gap<'a> {
    place: Place,
    cause: Cause<'a>,
}

enum Cause<'a> {
    Prose,
    Undefined(&'a str),
    OnlyExtended(&'a str),
}

impl Gap<'_> {
    /// The error, after those `so_far`.
    pub fn explain(&self, names: &Names, so_far: &Diagnostics) -> Diagnostic {
        let message = match self.cause {
            Cause::Prose => "prose cannot be compiled, and this is needed; \
                             spell it out in ABNF, or list a file that defines the rule"
                .to_owned(),
            Cause::Undefined(name) if so_far.len() < limits::SUGGESTIONS => {
                format!("undefined rule `{name}`{}", names.did_you_mean(name))
            }
            Cause::Undefined(name) => format!("undefined rule `{name}`"),
            Cause::OnlyExtended(name) => {
                format!("`=/` adds to rule `{name}`, which no file defines with `=`")
            }
        };
        Diagnostic::error(self.place.clone(), message)
    }
}

/// What the rule of `entry` derives, and its gaps, which match nothing.
pub fn read<'a>(
    entry: &Entry<'a>,
    names: &Names<'a>,
    alphabet: Alphabet,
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
        let reader = Reader {
            names,
            alphabet,
            id,
            file: names.file(id),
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
        let Some(&Kind::Repeat { min, max }) = self.peek() else {
            return self.element(depth);
        };
        self.take();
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
            Kind::Text { text, ignore_case } => Ok(unicode::text(text.as_bytes(), *ignore_case)),
            Kind::Values(ranges) => {
                let values = ranges.iter().map(|range| self.value(token, range));
                values.collect::<Result<_, _>>().map(sequence)
            }
            Kind::Mark('(') => self.group(token, ')', depth),
            Kind::Mark('[') => Ok(self.group(token, ']', depth)?.repeat(0, Some(1))),
            Kind::Invalid(cause) => Err(self.file.error(token, cause)),
            Kind::Define | Kind::Extend => {
                let message = "unexpected `=`; each rule starts on a line of its own";
                Err(self.file.error(token, message))
            }
            Kind::Mark(_) | Kind::Repeat { .. } => Err(self.file.error(token, WANTED)),
        }
    }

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

    /// Any one value of `range`, which is cut off where the alphabet ends.
    fn value(&self, token: &Token, range: &RangeInclusive<u32>) -> Result<Expr, Diagnostic> {
        let (first, last) = (*range.start(), *range.end());
        match self.alphabet {
            Alphabet::Bytes => Ok(u8::try_from(first).map_or(Expr::NEVER, |first| {
                Expr::Bytes(ByteSet::range(first..=last.try_into().unwrap_or(u8::MAX)))
            })),
            Alphabet::Unicode if first > unicode::LAST => {
                let message = "this is above 0x10FFFF, the last code point";
                Err(self.file.error(token, message))
            }
            Alphabet::Unicode => Ok(unicode::scalars(&[first..=last.min(unicode::LAST)])),
        }
    }
}
