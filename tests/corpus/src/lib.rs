//! The grammars of the corpus, compiled by the macro, and their cases.

use cfg_runtime::Error;

/// The corpus's folder of grammars and cases.
pub const ABNF_FOLDER: &str = env!("ABNF_FOLDER");

/// One grammar file, compiled for one start rule.
pub struct Subject {
    pub file: &'static str,
    pub start: &'static str,
    /// The grammar's `#[ram]`. Without one it has the default capacity.
    pub ram_limit: Option<usize>,
    pub table_bytes: usize,
    pub ram_bytes: usize,
    pub check: fn(&[u8]) -> Result<(), Error>,
}

/// An input, and the offset of its error if it has one.
pub struct Case {
    pub input: Vec<u8>,
    pub error_offset: Option<usize>,
}

macro_rules! subject {
    ($file:literal, $start:literal, $paths:tt $(, ram = $ram:tt)?) => {{
        cfg_runtime::cfg_grammar! {
            #[abnf($paths, start = $start)]
            $(#[ram($ram)])?
            grammar compiled;
        }
        Subject {
            file: $file,
            start: $start,
            ram_limit: [$($ram)?].first().copied(),
            table_bytes: compiled::TABLE_BYTES,
            ram_bytes: compiled::RAM_BYTES,
            check: |input| compiled::check(input),
        }
    }};
}

/// Every grammar and start rule that has cases, at a capacity that no case is longer than, and the
/// largest again in little RAM.
pub const SUBJECTS: &[Subject] = include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

impl Subject {
    pub fn cases(&self) -> Vec<Case> {
        if self.start == "SIP-message" {
            let input = include_bytes!("../../../benches/register.sip").into();
            return vec![Case {
                input,
                error_offset: None,
            }];
        }
        let path = format!("{ABNF_FOLDER}/{}.{}.cases", self.file, self.start);
        let text = std::fs::read_to_string(path).unwrap();
        text.lines().map(Case::parse).collect()
    }
}

impl Case {
    /// Reads `accept` or an offset, a tab, and the input in hex.
    fn parse(line: &str) -> Self {
        let (verdict, hex) = line.split_once('\t').unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        Self {
            input: (0..hex.len()).step_by(2).map(byte).collect(),
            error_offset: (verdict != "accept").then(|| verdict.parse().unwrap()),
        }
    }
}
