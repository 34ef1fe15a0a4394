//! One part of a sequence: an item with its label, its `!` and its repetitions.

use super::head::take_right;
use super::reader::{Reader, ends_sequence};
use super::repetition::{self, Count, Repetition};
use super::{class, class_rules, terminal};
use crate::grammar::Expr;
use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::{Encoding, Field, NumberId};
use crate::grammar::form::{Form, LabelId};
use crate::syntax::cursor::{Cursor, unraw};
use crate::syntax::{Diagnostic, REPORTED, did_you_mean, limits, literal};
use proc_macro2::{Delimiter, Ident, TokenTree};

const ENCODINGS: [(&str, Encoding); 5] = [
    ("decimal", Encoding::Decimal),
    ("hex", Encoding::Hex),
    ("be", Encoding::BigEndian),
    ("le", Encoding::LittleEndian),
    ("varint", Encoding::Varint),
];

impl Reader<'_> {
    /// Takes at least one token, even if it fails.
    pub fn part(&mut self, cursor: &mut Cursor, depth: usize) -> Expr {
        let mut negations = 0;
        while cursor.take_marks("!") {
            negations += 1;
        }
        if negations == 0 {
            return self.labelled(cursor, depth);
        }
        let operand = self.condition("under `!`", |reader| reader.labelled(cursor, depth));
        let negated = Form::Not(operand).into();
        match negations % 2 {
            0 => Form::Not(negated).into(),
            _ => negated,
        }
    }

    fn labelled(&mut self, cursor: &mut Cursor, depth: usize) -> Expr {
        let has_label = cursor.has_marks(1, ":") && !cursor.has_marks(1, "::");
        let Some(name) = has_label.then(|| cursor.take_ident()).flatten() else {
            return self.repeated(cursor, depth);
        };
        cursor.take_marks(":");
        if cursor.has_marks(0, "!") {
            self.never_has_value(&name, "`!` matches no text");
            while cursor.take_marks("!") {}
        } else if let Some(place) = self.condition {
            let why = format!("what stands {place} is only a condition");
            self.never_has_value(&name, &why);
        }
        let label = LabelId(self.labels.len());
        self.labels.push(name.clone());
        let item = self.repeated(cursor, depth);
        let text = unraw(&name);
        self.numbers.retain(|(earlier, _)| *earlier != text);
        match &item {
            Expr::Form(form) => {
                if let Form::Number(number, ..) = **form {
                    self.numbers.push((text, number));
                }
            }
            Expr::Repeat { max: Some(0), .. } => self.never_has_value(&name, "`{0}` leaves it out"),
            _ => {}
        }
        Form::Label(label, item).into()
    }

    fn never_has_value(&mut self, label: &Ident, why: &str) {
        let message = format!("label `{label}` can never have a value: {why}");
        self.diagnostics.error(label.span(), message);
    }

    fn repeated(&mut self, cursor: &mut Cursor, depth: usize) -> Expr {
        let (first_label, outer_numbers) = (self.labels.len(), self.numbers.len());
        let errors = self.diagnostics.len();
        let item = self.item(cursor, depth);
        let mut item = self.diagnostics.report(item).unwrap_or(REPORTED);
        let is_sound = self.diagnostics[errors.min(self.diagnostics.len())..]
            .iter()
            .all(|it| !it.is_error());
        self.warn(repetition::foreign_warning(cursor));
        let mut stacked = 0;
        while let Some(repetition) = repetition::take(cursor) {
            stacked += 1;
            if stacked > limits::STACKED_REPETITIONS {
                if stacked == limits::STACKED_REPETITIONS + 1 {
                    let most = limits::STACKED_REPETITIONS;
                    let message = format!("one item takes at most {most} repetition operators");
                    self.diagnostics.error(cursor.previous_span(), message);
                }
                continue;
            }
            self.numbers.truncate(outer_numbers);
            item = match self.diagnostics.report(repetition) {
                Some(Repetition::Counted(count)) if is_sound => {
                    let field = self.field(&item, &count);
                    self.diagnostics.report(field).unwrap_or(item)
                }
                Some(Repetition::Rounds(min, max)) => {
                    if let (Some(0), Some(label)) = (max, self.labels.get(first_label)) {
                        self.never_has_value(&label.clone(), "`{0}` leaves it out");
                    }
                    let is_spaced = self.skips && self.condition.is_none() && !self.in_number;
                    if is_spaced && !self.is_quiet && max.is_none_or(|max| max > 1) {
                        let place = cursor.previous_span();
                        self.repeated.push((self.rule, item.clone(), place));
                    }
                    item.repeat(min, max)
                }
                _ => item.repeat(0, None),
            };
        }
        item
    }

    fn warn(&mut self, warning: Option<Diagnostic>) {
        if let Some(warning) = warning.filter(|_| !self.is_quiet) {
            self.diagnostics.push(warning);
        }
    }

    fn field(&mut self, item: &Expr, count: &Count) -> Result<Expr, Diagnostic> {
        let error = |message: String| Err(Diagnostic::error(count.label.span(), message));
        let name = unraw(&count.label);
        let used = item.references().into_iter();
        self.counted_rules.extend(used.map(|it| (self.rule, it)));
        if let Some(place) = self.condition {
            return error(format!("a counted field cannot stand {place}"));
        }
        let Some(&(_, number)) = self.numbers.iter().rfind(|(label, _)| *label == name) else {
            let earlier: Vec<String> = self.labels[self.first_label..].iter().map(unraw).collect();
            return error(if earlier.contains(&name) {
                format!(
                    "`{name}` is no count: that needs one number, such as `{name}:@decimal(…)`, \
                     in this alternative itself and on every way to here"
                )
            } else {
                let hint = did_you_mean(&name, earlier.iter().map(String::as_str));
                format!("unknown label `{name}`: a count comes earlier in its alternative{hint}")
            });
        };
        let rule = match *item {
            Expr::Rule(rule) => Some(rule),
            _ => None,
        };
        let bytes = match self.classes {
            Some(known) => class_rules::of(item, known),
            None => Some(ByteSet::ALL),
        };
        let Some(item) = bytes else {
            return error(format!(
                "`{{{name}}}` counts bytes, so it must follow a class of bytes such as \
                 `[0x00..=0xff]`, or a rule that is only one; for pairs of bytes, write `{{{name} * 2}}`"
            ));
        };
        Ok(Expr::Field(Field {
            item,
            rule,
            number,
            factor: count.factor,
            offset: count.offset,
        }))
    }

    fn item(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Expr, Diagnostic> {
        let span = cursor.span();
        if ends_sequence(cursor) {
            return Err(cursor.expected("something to match before this"));
        }
        if take_right(cursor) {
            let message = "`#[right]` goes at the start of an alternative of a rule";
            return Err(Diagnostic::error(span, message));
        }
        if let Some(literal) = literal::take(cursor) {
            if cursor.take_marks("..") {
                cursor.take_marks("=");
                literal::take(cursor);
                let message = "a range goes in a class: `['a'..='z']`";
                return Err(Diagnostic::error(literal.span(), message));
            }
            self.warn(terminal::case_warning(&literal));
            return terminal::read(&literal);
        }
        let message = match cursor.take() {
            Some(TokenTree::Ident(name)) => return self.reference(&name),
            Some(TokenTree::Group(group)) => match group.delimiter() {
                Delimiter::Bracket => return Ok(Form::Class(class::read(&group)?).into()),
                Delimiter::Parenthesis | Delimiter::None => return Ok(self.group(&group, depth)),
                Delimiter::Brace => "a count goes after what it repeats: `x{3}`".to_owned(),
            },
            Some(TokenTree::Punct(mark)) if mark.as_char() == '@' => {
                return self.number(cursor, depth);
            }
            Some(TokenTree::Punct(mark)) => {
                // The rest of an operator such as `..=` is the same mistake.
                cursor.take_until(|at| {
                    at.has_marks(0, "|") || !matches!(at.peek(0), Some(TokenTree::Punct(_)))
                });
                misplaced(mark.as_char())
            }
            _ => "this literal is malformed".to_owned(),
        };
        Err(Diagnostic::error(span, message))
    }

    /// Takes what follows `@`.
    fn number(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Expr, Diagnostic> {
        const FORMS: &str = "`@decimal(…)`, `@hex(…)`, `@be(…)`, `@le(…)` or `@varint(…)`";
        let span = cursor.previous_span();
        let name = cursor.take_ident().map(|name| name.to_string());
        let group = cursor.take_group(Delimiter::Parenthesis);
        let known = ENCODINGS.iter().find(|it| Some(it.0) == name.as_deref());
        let (Some(&(_, encoding)), Some(group)) = (known, group) else {
            let message = format!("expected {FORMS}; the character is '@'");
            return Err(Diagnostic::error(span, message));
        };
        let is_nested = std::mem::replace(&mut self.in_number, true);
        let item = self.group(&group, depth);
        self.in_number = is_nested;
        if is_nested {
            return Err(Diagnostic::error(span, "a number cannot hold another"));
        }
        self.number_count += 1;
        Ok(Form::Number(NumberId(self.number_count - 1), encoding, item).into())
    }

    fn reference(&self, name: &Ident) -> Result<Expr, Diagnostic> {
        let text = unraw(name);
        if let Some(&rule) = self.ids.get(&text) {
            return Ok(Expr::Rule(rule));
        }
        let mut message = format!("undefined rule `{text}`");
        if self.diagnostics.len() < limits::SUGGESTIONS {
            message += &did_you_mean(&text, self.ids.keys().map(String::as_str));
        }
        Err(Diagnostic::error(name.span(), message))
    }
}

fn misplaced(mark: char) -> String {
    match mark {
        '?' | '*' | '+' => {
            format!("`{mark}` goes after what it repeats; the character is '{mark}'")
        }
        '/' => "alternatives are separated by `|`; the character is '/'".to_owned(),
        '.' => "any byte is `[0x00..=0xff]`; the character is '.'".to_owned(),
        '~' => "parts follow each other with nothing between; the character is '~'".to_owned(),
        '\'' => "text of several characters goes in double quotes".to_owned(),
        _ => format!("unexpected `{mark}`; to match it, write '{mark}'"),
    }
}
