//! What follows an item: `?`, `*`, `+`, `{1,5}` and `{n * 2 + 1}`.

use crate::syntax::cursor::Cursor;
use crate::syntax::{Diagnostic, limits, literal};
use proc_macro2::{Delimiter, Group, Ident, TokenTree};

/// How often an item stands.
pub enum Repetition {
    /// The fewest and the most rounds.
    Rounds(u32, Option<u32>),
    /// As often as a number in the input says.
    Counted(Count),
}

/// `label * factor + offset`
pub struct Count {
    pub label: Ident,
    pub factor: u32,
    pub offset: i64,
}

/// Takes the next repetition operator, if there is one.
pub fn take(cursor: &mut Cursor) -> Option<Result<Repetition, Diagnostic>> {
    for (mark, min, max) in [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)] {
        if cursor.take_marks(mark) {
            return Some(Ok(Repetition::Rounds(min, max)));
        }
    }
    let braces = cursor.take_group(Delimiter::Brace)?;
    let first = braces.stream().into_iter().next();
    if first.is_some_and(|it| it.to_string().starts_with(['"', '\''])) {
        let message = "`{…}` holds a count, as in `x{3}`; any number of `x` is `(x)*`, and an action follows `=>`";
        return Some(Err(Diagnostic::error(braces.span(), message)));
    }
    let mut inside = Cursor::inside(&braces);
    inside.take_until(|at| matches!(at.peek(0), Some(TokenTree::Ident(_))));
    Some(match inside.is_done() {
        true => rounds(&braces),
        false => counted(&braces).map(Repetition::Counted),
    })
}

/// The warning for a pair of operators ahead that means something else in peg or in a regex.
pub fn foreign_warning(cursor: &Cursor) -> Option<Diagnostic> {
    let (marks, meant) = [
        ("**", "for a list with separators, write `(x (\",\" x)*)?`"),
        ("++", "for a list with separators, write `x (\",\" x)*`"),
        ("*?", "to stop at the first `>`, write `(!\">\" x)* \">\"`"),
        (
            "+?",
            "to stop at the first `>`, write `x (!\">\" x)* \">\"`",
        ),
    ]
    .into_iter()
    .find(|(marks, _)| cursor.has_marks(0, marks))?;
    let same = if marks == "++" { '+' } else { '*' };
    let message = format!("`x{marks}` is two repetitions, and the same as `x{same}`; {meant}");
    Some(Diagnostic::warning(cursor.span(), message))
}

fn count(cursor: &mut Cursor, wanted: &str) -> Result<u32, Diagnostic> {
    let (count, span) = literal::number(cursor, wanted)?;
    limits::count(count).map_err(|message| Diagnostic::error(span, message))
}

fn rounds(braces: &Group) -> Result<Repetition, Diagnostic> {
    const FORMS: &str = "a count such as `{3}`, `{1,5}` or `{2,}`";
    let mut inside = Cursor::inside(braces);
    let min = count(&mut inside, FORMS)?;
    let max = match (inside.take_marks(","), inside.is_done()) {
        (false, _) => Some(min),
        (true, true) => None,
        (true, false) => Some(count(&mut inside, FORMS)?),
    };
    inside.finish(FORMS)?;
    match max {
        Some(max) if max < min => Err(Diagnostic::error(
            braces.span(),
            format!("the smaller count comes first: `{{{max},{min}}}`"),
        )),
        _ => Ok(Repetition::Rounds(min, max)),
    }
}

fn counted(braces: &Group) -> Result<Count, Diagnostic> {
    const FORMS: &str =
        "a count such as `{n}`, `{n - 2}` or `{n * 2 + 1}`, or `=>` before an action";
    let mut inside = Cursor::inside(braces);
    let factor_span = inside.span();
    let (label, factor) = match inside.take_ident() {
        Some(label) if inside.take_marks("*") => (label, count(&mut inside, FORMS)?),
        Some(label) => (label, 1),
        None => {
            let factor = count(&mut inside, FORMS)?;
            let label = inside.take_marks("*").then(|| inside.take_ident());
            let label = label.flatten().ok_or_else(|| inside.expected(FORMS))?;
            (label, factor)
        }
    };
    let mut offset = 0;
    if inside.take_marks("+") {
        offset = i64::from(count(&mut inside, FORMS)?);
    } else if inside.take_marks("-") {
        offset = -i64::from(count(&mut inside, FORMS)?);
    }
    inside.finish(FORMS)?;
    if factor == 0 {
        let message = "this count is constant: write it as a number";
        return Err(Diagnostic::error(factor_span, message));
    }
    Ok(Count {
        label,
        factor,
        offset,
    })
}
