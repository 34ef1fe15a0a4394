//! Which firmware image is measured on which input.

use cfg_benches as inputs;

/// An image in benches/firmware/src/bin, and an input that it must accept.
#[derive(Clone)]
pub struct Case {
    pub image: &'static str,
    pub input_name: String,
    pub input: Vec<u8>,
}

/// How an input is scaled up, to see how a cost grows.
#[derive(Clone, Copy)]
pub enum Series {
    Records,
    Fields,
    Alternating,
    Depth,
}

impl Case {
    /// For a peer's image, the image of ours that it competes with, and the peer's name.
    pub fn rivalry(&self) -> Option<(&'static str, &'static str)> {
        [("_winnow", "winnow"), ("_serde_core", "serde-json-core")]
            .into_iter()
            .find_map(|(suffix, peer)| Some((self.image.strip_suffix(suffix)?, peer)))
    }
}

impl Series {
    /// The sizes at which the series is measured, smallest first.
    pub fn sizes(self) -> &'static [usize] {
        match self {
            Self::Records => &[1, 2, 4, 8, 16],
            Self::Fields => &[8, 32, 128, 480],
            Self::Alternating => &[16, 32, 64, 128, 256],
            Self::Depth => &[1, 2, 4, 8, 12, 16, 20, 24, 30],
        }
    }

    pub fn input_name(self, size: usize) -> String {
        match self {
            Self::Records => format!("records-{size}"),
            Self::Fields => format!("fields-{size}"),
            Self::Alternating => format!("abab-{size}"),
            Self::Depth => format!("depth-{size}"),
        }
    }

    fn case(self, image: &'static str, size: usize) -> Case {
        let input = match self {
            Self::Records => inputs::telemetry_records(size),
            Self::Fields => inputs::nmea_fields(size),
            Self::Alternating => inputs::alternating(size),
            Self::Depth => inputs::nested_arrays(size),
        };
        Case {
            image,
            input_name: self.input_name(size),
            input,
        }
    }
}

/// The rows of the tables, measured on both boards and held to budgets.
pub fn compared() -> Vec<Case> {
    let json = ["json", "json_winnow", "json_serde_core"];
    let spellings = ["json_left", "json_right", "json_rfc"];
    let telemetry = [
        &json[..],
        &spellings,
        &["json_feed", "json_push", "json_reject", "json_tree"],
    ]
    .concat();
    let rows: [(&str, &[u8], &[&'static str]); 8] = [
        ("telemetry", inputs::TELEMETRY, &telemetry),
        (
            "indented",
            &inputs::indented_telemetry(),
            &[&json[..], &spellings, &["json_rfc_push", "json_rfc_reject"]].concat(),
        ),
        (
            "30-deep",
            &inputs::nested_arrays(30),
            &[&json[..], &["json_push"]].concat(),
        ),
        (
            "fix",
            inputs::NMEA,
            &["nmea", "nmea_winnow", "nmea_push", "nmea_reject"],
        ),
        ("82-bytes", inputs::NMEA_LONGEST, &["nmea_tree"]),
        (
            "set",
            inputs::CONSOLE,
            &["console", "console_winnow", "console_push"],
        ),
        (
            "expression",
            inputs::ARITHMETIC,
            &["arithmetic", "arithmetic_winnow"],
        ),
        (
            "abab",
            &inputs::alternating(32),
            &["equal_counts", "equal_counts_push"],
        ),
    ];
    let mut cases = Vec::new();
    for (input_name, input, images) in rows {
        let case = |&image| Case {
            image,
            input_name: input_name.into(),
            input: input.into(),
        };
        cases.extend(images.iter().map(case));
    }
    cases
}

/// The points behind the plots and the growth checks, measured on the Cortex-M3.
pub fn scaled() -> Vec<Case> {
    let curves: [(Series, &[&'static str]); 4] = [
        (
            Series::Records,
            &[
                "json",
                "json_winnow",
                "json_left",
                "json_right",
                "json_rfc",
                "json_tree_large",
            ],
        ),
        (Series::Fields, &["nmea", "nmea_tree_large"]),
        (Series::Alternating, &["equal_counts_large"]),
        (Series::Depth, &["json", "json_winnow", "json_serde_core"]),
    ];
    let mut cases = Vec::new();
    for (series, images) in curves {
        for &image in images {
            cases.extend(series.sizes().iter().map(|&size| series.case(image, size)));
        }
    }
    cases.extend(["json_shown", "json_hidden"].map(|image| Series::Records.case(image, 1)));
    cases
}
