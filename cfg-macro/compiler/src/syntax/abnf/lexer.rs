//! Splits ABNF into tokens, leaving out comments and the page breaks of an RFC.

use crate::syntax::limits;
use std::ops::{Range, RangeInclusive};

/// A token and where it is in the text.
#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The width of the white space before it, if it is the first on its line.
    pub indent: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Name,
    /// `=`
    Define,
    /// `=/`
    Extend,
    /// One of `/ ( ) [ ]`.
    Mark(char),
    /// `2*5`, `*`, `3`
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    /// `"text"`, `%s"text"`
    Text {
        text: String,
        ignore_case: bool,
    },
    /// `%x30-39` is one range, `%x0D.0A` two in a row.
    Values(Vec<RangeInclusive<u32>>),
    /// A value that no input can hold, and why.
    HugeValue(String),
    /// A repeat that is past the limit, and which.
    HugeRepeat(String),
    /// `<words>`
    Prose,
    /// The rest of a line that is not ABNF, and why.
    Invalid(String),
}

/// The tokens of `text`.
pub fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut at_line_start = true;
    loop {
        let after_blanks = rest.trim_start_matches(is_blank);
        let indent = at_line_start.then(|| width(&rest[..rest.len() - after_blanks.len()]));
        rest = after_blanks;
        if rest.is_empty() {
            return tokens;
        }
        if rest.starts_with([';', '\n']) || at_line_start && is_page_margin(line(rest)) {
            rest = rest.split_once('\n').map_or("", |(_, after)| after);
            at_line_start = true;
            continue;
        }
        at_line_start = false;
        let (kind, length) =
            token(rest).unwrap_or_else(|cause| (Kind::Invalid(cause), line(rest).len()));
        let start = text.len() - rest.len();
        tokens.push(Token {
            kind,
            range: start..start + length,
            indent,
        });
        rest = &rest[length..];
    }
}

/// Includes form feeds, and what web pages and joined files leave: no-break and zero-width spaces.
fn is_blank(character: char) -> bool {
    character != '\n' && (character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}'))
}

fn width(blanks: &str) -> usize {
    blanks.chars().fold(0, |column, blank| match blank {
        '\t' => column / 8 * 8 + 8,
        '\x0c' => 0,
        _ => column + 1,
    })
}

fn line(text: &str) -> &str {
    text.split('\n').next().unwrap_or_default()
}

/// Whether `line` is the footer or the header of a page. Neither can be valid ABNF.
fn is_page_margin(line: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    if line.contains([';', '=']) {
        return false;
    }
    let line = line.trim_end();
    let page = line
        .strip_suffix(']')
        .and_then(|to| to.rsplit_once("[Page "));
    let words: Vec<&str> = line.split_whitespace().collect();
    match words[..] {
        ["RFC", number, .., year] if is_number(number) => is_number(year),
        [first, .., year] if first.eq_ignore_ascii_case("Internet-Draft") => is_number(year),
        _ => page.is_some_and(|(_, number)| is_number(number.trim())),
    }
}

/// A token and its length, or why none starts here.
type Lexed = Result<(Kind, usize), String>;

fn token(text: &str) -> Lexed {
    let first = text.chars().next().unwrap_or_default();
    match first {
        'a'..='z' | 'A'..='Z' => Ok((Kind::Name, name(text).len())),
        '=' if text.starts_with("=/") => Ok((Kind::Extend, 2)),
        '=' => Ok((Kind::Define, 1)),
        '/' | '(' | ')' | '[' | ']' => Ok((Kind::Mark(first), 1)),
        '0'..='9' | '*' => repeat(text),
        '"' => quoted(text, 0, true),
        '<' => prose(text),
        '%' => match text.as_bytes().get(1).map(u8::to_ascii_lowercase) {
            Some(b's') => quoted(text, 2, false),
            Some(b'i') => quoted(text, 2, true),
            Some(b'x') => values(text, 16),
            Some(b'd') => values(text, 10),
            Some(b'b') => values(text, 2),
            _ => Err("expected `x`, `d`, `b`, `s` or `i` after `%`".to_owned()),
        },
        _ => Err(foreign(first)),
    }
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !belongs(next)).unwrap_or(text.len())]
}

/// The rule name that `text` starts with.
pub fn name(text: &str) -> &str {
    leading(text, |next| next.is_ascii_alphanumeric() || next == '-')
}

fn repeat(text: &str) -> Lexed {
    let digits = |text| leading(text, |next| next.is_ascii_digit());
    let count = |digits: &str| match digits {
        "" => Ok(None),
        _ => limits::count(digits.parse().unwrap_or(u64::MAX)).map(Some),
    };
    let fewest = digits(text);
    let most = text[fewest.len()..].strip_prefix('*').map(digits);
    let length = fewest.len() + most.map_or(0, |most| most.len() + 1);
    let (min, max) = match (count(fewest), count(most.unwrap_or(fewest))) {
        (Ok(min), Ok(max)) => (min.unwrap_or(0), max),
        (Err(limit), _) | (_, Err(limit)) => return Ok((Kind::HugeRepeat(limit), length)),
    };
    if let Some(max) = max.filter(|&max| max < min) {
        return Err(format!("the smaller count comes first: `{max}*{min}`"));
    }
    Ok((Kind::Repeat { min, max }, length))
}

fn quoted(text: &str, prefix: usize, ignore_case: bool) -> Lexed {
    let Some(inside) = text[prefix..].strip_prefix('"') else {
        return Err(match text[prefix..].chars().next() {
            Some(other) if !other.is_ascii() => foreign(other),
            _ => format!("expected a string in quotes after `{}`", &text[..prefix]),
        });
    };
    let content = leading(inside, |next| matches!(next, ' ' | '!' | '#'..='~'));
    match inside[content.len()..].chars().next() {
        Some('"') => {
            let text = content.to_owned();
            let kind = Kind::Text { text, ignore_case };
            Ok((kind, prefix + content.len() + 2))
        }
        None | Some('\n') => Err("this string has no closing `\"` on its line".to_owned()),
        Some(curly @ ('“' | '”')) => Err(foreign(curly)),
        Some(other) => Err(unprintable(other)),
    }
}

fn unprintable(character: char) -> String {
    let value = format!("`%x{:02X}`", u32::from(character));
    let advice = if ('\u{80}'..='\u{ff}').contains(&character) {
        // On its own, such a value is one byte.
        let text = character.to_string();
        let bytes: Vec<String> = text.bytes().map(|byte| format!("{byte:02X}")).collect();
        format!(
            "`%x{}`, or as {value} if values are code points",
            bytes.join(".")
        )
    } else {
        value
    };
    format!("a string holds only printable ASCII; write {character:?} as {advice}")
}

fn values(text: &str, radix: u32) -> Lexed {
    let spelled = leading(&text[2..], |next| {
        next.is_ascii_alphanumeric() || matches!(next, '-' | '.' | '–' | '—')
    });
    if let Some(dash) = spelled.chars().find(|next| !next.is_ascii()) {
        return Err(foreign(dash));
    }
    let whole = &text[..2 + spelled.len()];
    let mut is_huge = false;
    let mut number = |digits: &str| {
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return Err(format!(
                "`{whole}` is not a value, a range such as `%x30-39` \
                 or a sequence such as `%x0D.0A`, in base {radix}"
            ));
        }
        let value = u32::from_str_radix(digits, radix);
        is_huge |= value.is_err();
        Ok(value.unwrap_or(u32::MAX))
    };
    let ranges = match spelled.split_once('-') {
        Some((first, last)) => vec![number(first)?..=number(last)?],
        None => {
            let single = |digits| number(digits).map(|value| value..=value);
            spelled.split('.').map(single).collect::<Result<_, _>>()?
        }
    };
    if ranges.iter().any(RangeInclusive::is_empty) {
        return Err("this range is reversed: its smaller end comes first".to_owned());
    }
    let kind = match is_huge {
        true => Kind::HugeValue(format!("`{whole}` is too large for a byte or a code point")),
        false => Kind::Values(ranges),
    };
    Ok((kind, whole.len()))
}

/// RFCs wrap long prose, so it may go on over lines, but not into the next rule.
fn prose(text: &str) -> Lexed {
    const MOST_LINES: usize = 20;
    let starts_rule = |line: &str| {
        let line = line.trim_start();
        line[name(line).len()..].trim_start().starts_with('=')
    };
    let words = |text| leading(text, |next| next != '>' && next != '\n').len();
    let mut length = words(text);
    for _ in 0..MOST_LINES {
        match text[length..].strip_prefix('\n') {
            Some(next) if !starts_rule(line(next)) => length += 1 + words(next),
            _ => break,
        }
    }
    if text[length..].starts_with('>') {
        Ok((Kind::Prose, length + 1))
    } else {
        Err("this prose has no closing `>`".to_owned())
    }
}

/// Why a character that ABNF does not have is likely to be here.
fn foreign(character: char) -> String {
    let code = u32::from(character);
    match character {
        '“' | '”' | '„' | '‘' | '’' => format!(
            "curly quote {character} (U+{code:04X}), as a word processor writes it; \
             ABNF needs the straight `\"`"
        ),
        '‐'..='—' | '−' => format!(
            "dash {character} (U+{code:04X}), as a word processor writes it; \
             ABNF needs the hyphen `-`"
        ),
        '|' => "ABNF separates alternatives with `/`, not `|`".to_owned(),
        '\'' => "ABNF strings go in double quotes".to_owned(),
        '_' => "ABNF names hold letters, digits and `-`, but no `_`".to_owned(),
        ':' => "unexpected ':'; an ABNF rule is `name = …`".to_owned(),
        '+' => "ABNF has no `+`: the repeat goes before its element, as in `1*x`".to_owned(),
        '?' => "ABNF has no `?`: an option goes in brackets, as in `[x]`".to_owned(),
        '#' => "`#` is not ABNF: a comment starts with `;`, \
                and HTTP's list `1#x` is `x *( OWS \",\" OWS x )`"
            .to_owned(),
        _ if character.is_ascii_graphic() => format!("unexpected {character:?}"),
        _ => format!("unexpected {character:?} (U+{code:04X})"),
    }
}
