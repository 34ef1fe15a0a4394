//! Makes arbitrary bytes safe to show.

use std::fmt::Write;

/// For a person to read: control characters and bytes that are not UTF-8 become escapes.
pub fn visible(bytes: &[u8]) -> String {
    escaping(bytes, &[])
}

/// As [`visible`], but backslashes are doubled, so that the bytes can be told from the text.
pub fn reversible(bytes: &[u8]) -> String {
    escaping(bytes, &['\\'])
}

/// As [`reversible`], in double quotes.
pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", escaping(bytes, &['\\', '"']))
}

fn escaping(bytes: &[u8], special: &[char]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if special.contains(&character) {
                text.extend(['\\', character]);
            } else if is_printable(character) {
                text.push(character);
            } else {
                push_escapes(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        push_escapes(&mut text, chunk.invalid());
    }
    text
}

/// Rust's own idea of it, which also leaves out what reorders or hides text.
fn is_printable(character: char) -> bool {
    matches!(character, '\\' | '"' | '\'') || character.escape_debug().len() == 1
}

fn push_escapes(text: &mut String, bytes: &[u8]) {
    text.extend(bytes.escape_ascii().map(char::from));
}

/// A JSON string of printable characters only.
pub fn json(text: &str) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            _ if is_printable(character) => json.push(character),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    write!(json, "\\u{unit:04x}").expect("writing to a string cannot fail");
                }
            }
        }
    }
    json + "\""
}

/// The JSON member `text`, or the array `bytes` for what is not UTF-8.
pub fn json_member(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!(r#""text":{}"#, json(text)),
        Err(_) => format!(r#""bytes":{bytes:?}"#),
    }
}

/// Text for a quoted Graphviz label, where `&` would start an entity.
pub fn graphviz(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    text.replace('&', "&amp;")
}
