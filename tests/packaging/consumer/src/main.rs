//! A strict user's program, which knows the library only by another name. `../run` writes its manifest.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

use grammars::{ErrorKind, Grammar, cfg_grammar};

cfg_grammar! {
    /// A setting.
    #[capacity(32)]
    #[spans]
    pub grammar setting {
        line      -> key "=" value;
        pub key   -> ['a'..='z']+;
        pub value -> ['0'..='9']{1,5} | "[" (value ("," value)*)? "]";
    }

    /// Nested lists.
    #[abnf("list.abnf", keep = ["item"])]
    pub grammar list;

    // Nothing uses this one, which must raise no warning.
    grammar spare {
        start -> "x"{1000};
    }
}

/// Names that generated code might lean on, all meaning something else.
#[allow(dead_code, non_camel_case_types, unused_macros)]
#[no_implicit_prelude]
mod shadowed {
    // Unlike the items below, a macro is also in scope in the modules that follow it.
    macro_rules! shadow {
        ($($name:ident)*) => { $(macro_rules! $name { (never) => {}; })* };
    }
    shadow!(assert concat include_bytes matches panic stringify write);

    pub struct Result;
    pub struct Option;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Error;
    pub struct usize;
    pub struct u8;
    pub struct str;
    pub trait AsRef {}
    pub trait Sized {}
    pub mod core {}
    pub mod cfg_runtime {}

    ::grammars::cfg_grammar! {
        #[abnf("list.abnf")]
        pub grammar grammars;

        #[spans]
        pub grammar option {
            result   -> some | none;
            pub some -> "(" result ")";
            pub none -> "";
        }
    }
}

static IDLE: setting::Recognizer = setting::Recognizer::new();
const _: () =
    assert!(setting::CAPACITY == 32 && setting::RAM_BYTES == size_of::<setting::Recognizer>());

fn accepts<G: Grammar>(input: &str) -> bool {
    G::check(input.as_bytes()).is_ok()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    cfg_grammar! {
        grammar local {
            pairs -> ("(" pairs ")")*;
        }
    }
    local::check("(())()")?;
    assert!(accepts::<list::Grammar>("[1,[22]]") && !accepts::<list::Grammar>("[1,]"));
    assert!(accepts::<shadowed::option::Grammar>("(())"));
    assert!(accepts::<shadowed::grammars::Grammar>("[1]"));
    assert_eq!(shadowed::option::Rule::Some.name(), "some");

    let error = setting::check("gains=[1,,2]").unwrap_err();
    assert_eq!(
        (error.kind(), error.offset()),
        (ErrorKind::UnexpectedByte, 9)
    );

    let mut recognizer = IDLE.clone();
    recognizer.feed(b"rate=5")?;
    recognizer.finish()?;

    let mut parser = setting::Parser::<{ setting::slots_for(16) }>::new();
    let tree = parser.parse("gains=[1,[2]]")?;
    assert_eq!(
        tree.root()
            .find(setting::Rule::Key)
            .and_then(|key| key.as_str()),
        Some("gains")
    );

    let mut table = setting::SpanTable::new();
    table.fill("a=[1]")?;
    assert!(
        table.derives(setting::Rule::Value, 3..4) && !table.derives(setting::Rule::Value, 2..4)
    );
    Ok(())
}
