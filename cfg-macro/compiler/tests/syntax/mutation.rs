//! Damaged grammars give an error or a grammar: never a panic, never a hang.

use cfg_compiler::grammar::Expr;
use cfg_compiler::syntax::{Reading, abnf, inline};
use fastrand::Rng;

const RULES: &str = r#"
    /// A line.
    line -> "SET"i " "+ key "=" value b"\r"? 0x0a;
    pub key -> ['a'..='z' | '_' | 'é']+ | [^ b'\n' | 0x80..=0xff];
    #[allow(unused)] pub value -> number | "[" (value ("," value)*)? "]" | "";
    number -> "-"? ['0'..='9']{1,5} | [^ '"']{2,};
"#;

const ABNF: &str = "\
line   = %s\"SET\" 1*SP key \"=\" value [CR] %d10 ; a line\r
key    = 1*(ALPHA / %x5F / %xE9-10FFFF) 0<none>\r
Author          Informational        [Page 2]\r
\x0cRFC 9999        Lines       May 2001\r
value  = number\r
         / \"[\" [value *(\",\" value)] \"]\"\r
value  =/ %b1101.1010 other\r
number = *1\"-\" 1*5DIGIT\r
other  = <key, see the other file>\r
";

/// Changes a few runs of `pieces`, mostly with other pieces, so that much of the result is valid.
fn mutate<T: Copy>(rng: &mut Rng, pieces: &[T], noise: impl Fn(&mut Rng) -> T) -> Vec<T> {
    let mut mutant = pieces.to_vec();
    for _ in 0..rng.usize(1..=3) {
        let start = rng.usize(..mutant.len());
        let end = mutant.len().min(start + rng.usize(..4));
        let donor = pieces[rng.usize(..pieces.len())..].iter().copied();
        let replacement: Vec<T> = match rng.u8(..4) {
            0 => vec![noise(rng)],
            _ => donor.take(rng.usize(..6)).collect(),
        };
        mutant.splice(start..end, replacement);
    }
    mutant
}

/// Checks what later passes rely on, and that the mutants fall on both sides.
fn survey(mutants: usize, mut read: impl FnMut(&mut Rng) -> Reading) {
    let mut valid = 0;
    for seed in 0..mutants {
        let reading = read(&mut Rng::with_seed(seed as u64));
        let grammar = &reading.grammar;
        assert!(grammar.start.0 < grammar.rules.len(), "seed {seed}");
        assert_eq!(reading.places.len(), grammar.rules.len(), "seed {seed}");
        for rule in &grammar.rules {
            rule.body.walk(&mut |expr| match expr {
                Expr::Rule(used) => assert!(used.0 < grammar.rules.len(), "seed {seed}"),
                Expr::Repeat { min, max, .. } => assert!(*min <= max.unwrap_or(*min)),
                _ => {}
            });
        }
        let printed = reading.diagnostics.to_string();
        assert_eq!(printed.lines().count(), reading.diagnostics.len());
        valid += usize::from(!reading.diagnostics.has_errors());
    }
    assert!(
        (mutants / 50..mutants / 2).contains(&valid),
        "{valid} valid"
    );
}

fn mutate_text(rng: &mut Rng, text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    String::from_iter(mutate(rng, &characters, |rng| rng.char('\0'..'\u{180}')))
}

#[test]
fn inline_rules() {
    survey(20_000, |rng| inline::read(&mutate_text(rng, RULES)));
}

#[test]
fn abnf_files() {
    survey(20_000, |rng| {
        let mutant = mutate(rng, ABNF.as_bytes(), |rng| rng.u8(..));
        let files = [("a.abnf", &mutant[..]), ("b.abnf", b"key = BIT")];
        abnf::read(&files, &abnf::Options::default())
    });
}

#[test]
fn whole_invocations() {
    let whole = r#"
        #[capacity(8)] #[spans] pub(crate) grammar a { s -> "a" t*; pub t -> s | 'b'; }
        #[abnf(["none.abnf"], start = "s", keep = ["t"], alphabet = "bytes")] grammar b;
    "#;
    let mut expanded = 0;
    for seed in 0..600 {
        let mutant = mutate_text(&mut Rng::with_seed(seed), whole);
        if let Ok(tokens) = inline::tokenize(&format!("runtime; {mutant}")) {
            let output = cfg_compiler::expand(tokens).to_string();
            assert!(output.contains("compile_error") || output.contains("mod "));
            expanded += 1;
        }
    }
    assert!(expanded > 60, "{expanded} expanded");
}
