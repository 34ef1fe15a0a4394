//! The inputs that the host and the boards are measured on.

/// A 239-byte sensor report.
pub const TELEMETRY: &[u8] = include_bytes!("../telemetry.json");

/// A short document with every form of JSON, for comparing languages.
pub const EVERY_JSON_FORM: &[u8] =
    r#" {"é€":[-0.5e+1, "\n\u00e9",true,false],"":{"a":null}}"#.as_bytes();

/// A position fix, as receivers send it.
pub const NMEA: &[u8] =
    b"$GNGGA,101523.00,4722.6140,N,00832.5020,E,1,09,0.9,408.0,M,47.4,M,,*73\r\n";

/// A sentence of 82 bytes, the most that the standard allows.
pub const NMEA_LONGEST: &[u8] =
    b"$GNGGA,101523.00,4722.61402,N,00832.50207,E,2,12,0.85,408.0,M,47.4,M,1.2,0136*62\r\n";

/// The longest kind of console command.
pub const CONSOLE: &[u8] = b"set gains=[120,-45,[3,1000],7]";

/// An expression with every operator and three levels of parentheses.
pub const ARITHMETIC: &[u8] = b"12*(345+6)-7890/(1+2*(33-4/(5+60)))+100*200-3*(4+5)*6+78/9-1024";

/// The head of a browser's request, with eight headers.
pub const HTTP_HEAD: &[u8] = include_bytes!("../head.http");

/// A door phone's SIP registration.
pub const SIP_REGISTER: &[u8] = include_bytes!("../register.sip");

/// A modem's list of operators.
pub const COPS: &[u8] =
    b"+COPS: (2,\"North Net\",\"North\",\"00101\",7),(1,\"Isle\",\"Isle\",\"00102\",7),\
    (3,\"Ridge - Mobile\",\"Ridge\",\"00103\",0),,(0,1,2,3,4),(0-2)\r\n";

/// A formula with names, a call and blanks.
pub const FORMULA: &[u8] = b"gain * (level - 512) / 1024 + sqrt(offset * offset + 3) - 7";

/// A modem's replies: a short one, and two of the last kinds that an ordered choice tries.
pub const REPLIES: [&[u8]; 3] = [
    b"+CSQ: 17,99\r\n",
    b"+CREG: 2,1,\"00C3\",\"0A1B2C3D\"\r\n",
    b"+COPS: 0,0,\"North Net\",7\r\n",
];

/// A program with every kind of statement and operator, and comments.
pub const SCRIPT: &[u8] = include_bytes!("../thermostat.script");

/// The input that benches/images.txt calls `name`.
pub fn named(name: &str) -> Option<Vec<u8>> {
    Some(match name {
        "telemetry" => TELEMETRY.into(),
        "indented" => indented_telemetry(),
        "30-deep" => nested_arrays(30),
        "fix" => NMEA.into(),
        "82-bytes" => NMEA_LONGEST.into(),
        "set" => CONSOLE.into(),
        "expression" => ARITHMETIC.into(),
        "abab" => alternating(32),
        "head" => HTTP_HEAD.into(),
        "register" => SIP_REGISTER.into(),
        "cops" => COPS.into(),
        "formula" => FORMULA.into(),
        "decimal" => "-123.45".into(),
        "csq" => REPLIES[0].into(),
        "creg" => REPLIES[1].into(),
        "operator" => REPLIES[2].into(),
        "sentences" => [NMEA, NMEA_LONGEST].concat().repeat(8),
        "noise" => noise(1024),
        "tight" => set_of_words(""),
        "blank" => set_of_words(" "),
        _ => return None,
    })
}

/// The series that benches/images.txt calls `name..`: each size and its input, smallest first.
pub fn series(name: &str) -> Option<Vec<(usize, Vec<u8>)>> {
    type Maker = fn(usize) -> Vec<u8>;
    let (sizes, input): (&[usize], Maker) = match name {
        "records" => (&[1, 2, 4, 8, 16], telemetry_records),
        "fields" => (&[8, 32, 128, 480], nmea_fields),
        "abab" => (&[16, 32, 64, 128, 256], alternating),
        "depth" => (&[1, 2, 4, 8, 16, 24, 30], nested_arrays),
        _ => return None,
    };
    Some(sizes.iter().map(|&size| (size, input(size))).collect())
}

/// Random but fixed bytes.
fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..length).map(|_| random.u8(..)).collect()
}

/// Forty words in braces, with `lead` before the first.
fn set_of_words(lead: &str) -> Vec<u8> {
    format!("{{{lead}{}}}", ["red,green,blue,white"; 10].join(",")).into()
}

/// A number inside `depth` arrays.
pub fn nested_arrays(depth: usize) -> Vec<u8> {
    format!("{}1{}", "[".repeat(depth), "]".repeat(depth)).into()
}

/// An array of `count` copies of [`TELEMETRY`].
pub fn telemetry_records(count: usize) -> Vec<u8> {
    [b"[", &vec![TELEMETRY; count].join(&b',')[..], b"]"].concat()
}

/// [`TELEMETRY`] with a line for each value, indented.
pub fn indented_telemetry() -> Vec<u8> {
    let document: serde_json::Value = serde_json::from_slice(TELEMETRY).expect("it is JSON");
    format!("{document:#}").into()
}

/// An NMEA sentence with `count` numeric fields.
pub fn nmea_fields(count: usize) -> Vec<u8> {
    format!("$PDATA{}*00\r\n", ",4722.61".repeat(count)).into()
}

/// `abab…`, in which every substring of even length has equal counts.
pub fn alternating(length: usize) -> Vec<u8> {
    b"ab".repeat(length / 2)
}

/// Equal counts of `a` and `b` in a random but fixed order.
pub fn shuffled(length: usize) -> Vec<u8> {
    let mut letters = alternating(length);
    // Drawing `u32` keeps the order the same on every host.
    let mut random = fastrand::Rng::with_seed(1);
    letters.sort_by_cached_key(|_| random.u32(..));
    letters
}
