//! Verdicts, offsets and table sizes of the published grammars.

use cfg_compiler::grammar::Grammar;
use cfg_compiler::grammar::byte_set::ByteSet;
use cfg_compiler::syntax::Reading;
use cfg_compiler::syntax::abnf::{self, Argument, Options};
use cfg_corpus::{ABNF_FOLDER, SUBJECTS};
use cfg_runtime::ErrorKind;
use cfg_tool::engine::{Budget, Checker};
use cfg_tool::sentences::Generator;
use fastrand::Rng;
use std::collections::BTreeSet;

#[test]
fn every_verdict_and_offset_is_right() {
    assert!(!SUBJECTS.is_empty());
    for subject in SUBJECTS {
        let cases = subject.cases();
        assert!(!cases.is_empty());
        for case in cases {
            let kind = |offset| match case.input.get(offset) {
                Some(_) => ErrorKind::UnexpectedByte,
                None => ErrorKind::UnexpectedEnd,
            };
            let error = (subject.check)(&case.input).err();
            assert_eq!(
                error.map(|error| (error.kind(), error.offset())),
                case.error_offset.map(|offset| (kind(offset), offset)),
                "{} from {} on \"{}\"",
                subject.file,
                subject.start,
                case.input.escape_ascii(),
            );
        }
    }
}

#[test]
fn tables_are_small_and_ram_is_within_its_limit() {
    for subject in SUBJECTS {
        assert!(
            subject
                .ram_limit
                .is_none_or(|limit| subject.ram_bytes <= limit)
        );
        let limit = match subject.file {
            "date-time" => 600,
            "uri" => 4 * 1024,
            _ => 64 * 1024,
        };
        let size = subject.table_bytes;
        assert!(size < limit, "{} takes {size} bytes", subject.start);
    }
}

/// Calls the function behind the macro, since rustc would take long over so many modules.
#[test]
fn any_rule_can_start_unless_it_needs_prose() {
    let files: BTreeSet<&str> = SUBJECTS.iter().map(|subject| subject.file).collect();
    let mut needing_prose = Vec::new();
    for file in files {
        // SIP borrows `telephone-subscriber`.
        let borrowed = (file == "sip").then_some("tel");
        let path = |file| format!("{ABNF_FOLDER}/{file}.abnf");
        let paths: Vec<String> = [file].into_iter().chain(borrowed).map(path).collect();
        for rule in read(&paths[..1], None).grammar.rules {
            let start = rule.name;
            let reading = read(&paths, Some(&start));
            if let Some(error) = reading.diagnostics.first() {
                assert!(error.message.starts_with("prose"), "{error}");
                needing_prose.push(format!("{file} {start}"));
                continue;
            }
            let invocation = format!("runtime; #[abnf({paths:?}, start = {start:?})] grammar g;");
            let expansion = cfg_compiler::expand(invocation.parse().unwrap()).to_string();
            assert!(!expansion.contains("compile_error"), "{file} from {start}");
            assert_accepts_its_sentences(&reading.into_grammar().unwrap());
        }
    }
    assert_eq!(
        needing_prose,
        ["imap command", "imap command-any", "imap x-command"]
    );
}

fn read(paths: &[String], start: Option<&str>) -> Reading {
    let paths: Vec<Argument> = paths.iter().map(|path| path.as_str().into()).collect();
    let options = Options {
        start: start.map(Argument::from),
        ..Options::default()
    };
    abnf::read_files(".".as_ref(), &paths, &options)
}

fn assert_accepts_its_sentences(grammar: &Grammar) {
    let start = &grammar[grammar.start].name;
    let checker = Checker::new(grammar, Budget::NORMAL).unwrap();
    assert!(
        checker.table_bytes() < 64_000,
        "{start}'s table is too large"
    );
    let generator = Generator::new(grammar, ByteSet::ALL).unwrap();
    let mut rng = Rng::with_seed(0);
    for _ in 0..20 {
        let sentence = generator.sentence(&mut rng, 100);
        let verdict = checker.check(&sentence, sentence.len().max(1));
        assert_eq!(verdict, Ok(()), "{start} on {}", sentence.escape_ascii());
    }
}
