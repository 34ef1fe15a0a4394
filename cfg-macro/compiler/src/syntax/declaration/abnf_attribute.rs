//! `#[abnf("path", start = "Rule", keep = ["a", "b"], alphabet = "bytes")]`

use crate::syntax::abnf::{Argument, Options};
use crate::syntax::cursor::Cursor;
use crate::syntax::{Diagnostic, literal};
use proc_macro2::Delimiter;
use syn::Lit;

/// The files that hold a grammar's rules, and how to read them.
#[derive(Clone)]
pub struct AbnfAttribute {
    pub paths: Vec<Argument>,
    pub options: Options,
}

/// Takes what follows the word `abnf`.
pub fn parse(cursor: &mut Cursor) -> Result<AbnfAttribute, Diagnostic> {
    const KEYS: &str = "`start = …`, `keep = […]` or `alphabet = …`";
    let arguments = cursor.take_group(Delimiter::Parenthesis);
    let arguments = arguments.ok_or_else(|| cursor.expected("a path: `#[abnf(\"a.abnf\")]`"))?;
    let mut inside = Cursor::inside(&arguments);
    let paths = strings(&mut inside, "a path in quotes")?;
    if paths.is_empty() {
        let message = "expected at least one path";
        return Err(Diagnostic::error(inside.previous_span(), message));
    }
    let mut options = Options::default();
    let mut seen = Vec::new();
    while inside.take_marks(",") && !inside.is_done() {
        let unknown = inside.expected(KEYS);
        let Some(key) = inside.take_ident().filter(|_| inside.take_marks("=")) else {
            return Err(unknown);
        };
        match key.to_string().as_str() {
            "start" => options.start = Some(string(&mut inside, "a rule's name in quotes")?),
            "keep" => options.keep = strings(&mut inside, "a rule's name in quotes")?,
            "alphabet" => {
                let name = string(&mut inside, "\"bytes\" or \"unicode\"")?;
                let alphabet = name.text.parse();
                options.alphabet =
                    Some(alphabet.map_err(|why| Diagnostic::error(name.token, why))?);
            }
            _ => return Err(unknown),
        }
        if seen.contains(&key) {
            let message = format!("`{key}` is given twice");
            return Err(Diagnostic::error(key.span(), message));
        }
        seen.push(key);
    }
    inside.finish("`,`")?;
    Ok(AbnfAttribute { paths, options })
}

/// One string, or a list of them in brackets.
fn strings(cursor: &mut Cursor, wanted: &str) -> Result<Vec<Argument>, Diagnostic> {
    let Some(list) = cursor.take_group(Delimiter::Bracket) else {
        return Ok(vec![string(cursor, wanted)?]);
    };
    let mut inside = Cursor::inside(&list);
    let mut strings = Vec::new();
    while !inside.is_done() {
        strings.push(string(&mut inside, wanted)?);
        if !inside.take_marks(",") {
            inside.finish("`,`")?;
        }
    }
    Ok(strings)
}

fn string(cursor: &mut Cursor, wanted: &str) -> Result<Argument, Diagnostic> {
    let missing = cursor.expected(wanted);
    match literal::take(cursor) {
        Some(Lit::Str(text)) if text.suffix().is_empty() => Ok(Argument {
            text: text.value(),
            token: text.span(),
        }),
        _ => Err(missing),
    }
}
