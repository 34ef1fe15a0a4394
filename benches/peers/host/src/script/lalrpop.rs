//! The script language in logos and LALRPOP.

use super::text;
use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    rules,
    "/script/rules.rs"
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \n]+|//[^\n]*\n")]
pub enum Token {
    #[regex("[a-z_][a-z0-9_]*", |lexer| text(lexer.slice().as_bytes()))]
    Name(u32),
    #[regex("[0-9]+", |lexer| text(lexer.slice().as_bytes()))]
    Number(u32),
    #[token("let")]
    Let,
    #[token("print")]
    Print,
    #[token("while")]
    While,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("=")]
    Assign,
    #[token(";")]
    Semicolon,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("<")]
    Less,
    #[token("==")]
    Equal,
}

/// The digest of a script.
pub fn parse(input: &[u8]) -> Option<u32> {
    let lexer = Token::lexer(str::from_utf8(input).ok()?).spanned();
    let tokens = lexer.map(|(token, span)| Ok((span.start, token?, span.end)));
    rules::StatementsParser::new().parse(tokens).ok()
}
