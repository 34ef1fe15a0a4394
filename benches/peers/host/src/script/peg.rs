//! The script language in rust-peg.

use super::{Kind, node, text};

/// The digest of a script.
pub fn parse(input: &[u8]) -> Option<u32> {
    rules::script(str::from_utf8(input).ok()?.as_bytes()).ok()
}

peg::parser! {
    grammar rules() for [u8] {
        pub rule script() -> u32 = _ all:statements() { all }
        rule statements() -> u32 = all:statement()*
            { all.into_iter().fold(0, |a, b| node(Kind::Then, a, b)) }
        rule statement() -> u32 = block()
            / "let" end() a:name() "=" _ b:expr() ";" _ { node(Kind::Let, a, b) }
            / "print" end() a:expr() ";" _ { node(Kind::Print, a, 0) }
            / "while" end() a:expr() b:block() { node(Kind::While, a, b) }
            / "if" end() a:expr() b:block() c:("else" end() c:block() { c })?
                { node(Kind::If, a, node(Kind::Else, b, c.unwrap_or(0))) }
            / a:name() "=" _ b:expr() ";" _ { node(Kind::Assign, a, b) }
        rule block() -> u32 = "{" _ all:statements() "}" _ { all }
        rule expr() -> u32 = precedence! {
            a:(@) "<" _ b:@ { node(Kind::Less, a, b) }
            a:(@) "==" _ b:@ { node(Kind::Equal, a, b) }
            --
            a:(@) "+" _ b:@ { node(Kind::Plus, a, b) }
            a:(@) "-" _ b:@ { node(Kind::Minus, a, b) }
            --
            a:(@) "*" _ b:@ { node(Kind::Times, a, b) }
            a:(@) "/" _ b:@ { node(Kind::Over, a, b) }
            --
            "-" _ a:(@) { node(Kind::Negate, a, 0) }
            --
            a:$([b'0'..=b'9']+) _ { text(a) }
            a:name() { a }
            "(" _ a:expr() ")" _ { a }
        }
        rule name() -> u32 = !keyword() a:$([b'a'..=b'z' | b'_'] letter()*) _ { text(a) }
        rule keyword() = ("let" / "print" / "while" / "if" / "else") !letter()
        rule end() = !letter() _
        rule letter() = [b'a'..=b'z' | b'0'..=b'9' | b'_']
        rule _ = ([b' ' | b'\n'] / "//" [^ b'\n']* "\n")* !"//"
    }
}
