//! JSON, in each of four spellings.

use crate::support::{TELEMETRY, corpus, fault, nested, verdict};
use cfg_runtime::{Error, ErrorKind};
use cfg_suite::{json, json_left, json_rfc, json_right};

const _: () = assert!(json::CAPACITY == 32 && json::RAM_BYTES <= 1024);

type Check = fn(&[u8]) -> Result<(), Error>;

const SPELLINGS: [(&str, Check); 4] = [
    ("json", |input| json::check(input)),
    ("json_left", |input| json_left::check(input)),
    ("json_right", |input| json_right::check(input)),
    ("json_rfc", |input| json_rfc::check(input)),
];

#[test]
fn a_megabyte_fits_whichever_part_is_long() {
    const MEGABYTE: usize = 1 << 20;
    let fill = |part: &str| part.repeat(MEGABYTE.div_ceil(part.len()));
    let documents = [
        format!("[{}0]", fill(&format!("{TELEMETRY},\n"))),
        format!("{{{}\"z\":0}}", fill("\"a\" : [ ] , ")),
        format!("[\"{}\"]", fill("é\\n")),
        format!("[{}]", fill("1")),
        format!("[{}[]]", fill(" ")),
    ];
    for (name, check) in SPELLINGS {
        for document in &documents {
            let (whole, cut) = (document.as_bytes(), document.len() - 1);
            assert_eq!(check(whole), Ok(()), "{name} on {document:.20}");
            assert_eq!(fault(check(&whole[..cut])), (ErrorKind::UnexpectedEnd, cut));
        }
    }
}

#[test]
fn nesting_within_the_capacity_fits_and_endless_nesting_has_no_verdict() {
    for (name, check) in SPELLINGS {
        assert_eq!(
            check(nested("[", "1", "]", 30).as_bytes()),
            Ok(()),
            "{name}"
        );
        let (kind, _) = fault(check(&[b'['; 100_000]));
        assert_eq!(kind, ErrorKind::Capacity, "{name}");
    }
}

#[test]
fn the_spelling_does_not_change_an_error() {
    for at in 0..TELEMETRY.len() {
        for byte in *b" ,:\"\\0e]}\xff" {
            let mut input = Vec::from(TELEMETRY);
            input[at] = byte;
            for (name, check) in SPELLINGS {
                assert_eq!(check(&input), json::check(&input), "{name}, {byte} at {at}");
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn json_test_suite() {
    let files = corpus("json", "json");
    assert_eq!(files.len(), 95 + 188);
    for (name, check) in SPELLINGS {
        for (file, input) in &files {
            let outcome = check(input);
            // The two files this large only nest.
            let accepted = match input.len() {
                100_000.. => outcome.is_ok(),
                _ => verdict(outcome),
            };
            assert_eq!(accepted, file.starts_with("y_"), "{name} on {file}");
        }
    }
}
