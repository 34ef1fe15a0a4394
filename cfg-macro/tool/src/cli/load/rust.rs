//! Finds the grammar in a Rust file.

use super::{Failure, Source, show};
use cfg_compiler::syntax::declaration::{self, Attributes, Declaration};
use cfg_compiler::syntax::{Reading, inline};
use proc_macro2::{TokenStream, TokenTree};
use std::path::{Path, PathBuf};

impl Source {
    pub(super) fn read_rust(
        &self,
        name: &str,
        text: &str,
    ) -> Result<(Reading, Attributes), Failure> {
        if !self.with.is_empty() || self.alphabet.is_some() {
            let message =
                "--with and --alphabet are for an ABNF file; in Rust, `#[abnf]` says both";
            return Err(message.to_owned().into());
        }
        let found: Vec<_> = match inline::tokenize(text) {
            Ok(tokens) => invocations(tokens).flat_map(declaration::parse).collect(),
            Err(error) => vec![Err(error)],
        };
        let declared: Vec<&Declaration> = found.iter().flatten().collect();
        let is_wanted =
            |it: &&&Declaration| self.grammar.as_ref().is_none_or(|name| it.name == name);
        let wanted: Vec<_> = declared.iter().filter(is_wanted).collect();
        if let [only] = wanted[..] {
            let reading = only.read(&manifest_dir(&self.path), self.start.as_deref());
            return Ok((reading, only.attributes.clone()));
        }
        if wanted.is_empty() && found.len() > declared.len() {
            for error in found.iter().filter_map(|it| it.as_ref().err()) {
                show(error, name, text)?;
            }
            return Err(Failure::Reported);
        }
        let names: Vec<String> = declared.iter().map(|it| it.name.to_string()).collect();
        let names = names.join(", ");
        Err(Failure::Message(match (&self.grammar, wanted.len()) {
            _ if declared.is_empty() => format!("`{name}` holds no `cfg_grammar!`"),
            (Some(wanted), 0) => format!("`{name}` has no grammar `{wanted}`, only {names}"),
            (Some(wanted), count) => format!("`{name}` has {count} grammars called `{wanted}`"),
            (None, _) => format!("`{name}` has several grammars; pick with --grammar: {names}"),
        }))
    }
}

/// The input of each `cfg_grammar!`, wherever it stands.
fn invocations(tokens: TokenStream) -> impl Iterator<Item = TokenStream> {
    let mut found = Vec::new();
    let mut pending = vec![tokens];
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            match (&tokens[..index], token) {
                ([.., TokenTree::Ident(name), TokenTree::Punct(bang)], TokenTree::Group(input))
                    if name == "cfg_grammar" && bang.as_char() == '!' =>
                {
                    found.push(input.clone());
                }
                (_, TokenTree::Group(group)) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    found.sort_by_key(|input| input.span().start());
    found.into_iter().map(|input| input.stream())
}

/// The folder that `#[abnf]` paths in `source` start at: its crate's, or else its own.
fn manifest_dir(source: &Path) -> PathBuf {
    let source = source.canonicalize().unwrap_or(source.to_owned());
    let mut folders = source.ancestors().skip(1);
    let of_crate = folders.find(|folder| folder.join("Cargo.toml").is_file());
    let folder = of_crate.or(source.parent());
    folder.map(Path::to_owned).unwrap_or_default()
}
