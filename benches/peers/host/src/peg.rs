//! The benchmark languages in rust-peg, on bytes.

/// Is this JSON, in valid UTF-8?
pub fn json(input: &[u8]) -> bool {
    str::from_utf8(input).is_ok() && rules::json(input).is_ok()
}

/// Is this one NMEA sentence with its line end?
pub fn nmea(input: &[u8]) -> bool {
    rules::nmea(input).is_ok()
}

/// Is this a console command?
pub fn console(input: &[u8]) -> bool {
    rules::console(input).is_ok()
}

/// Is this an arithmetic expression? Loops stand in for the left recursion, which needs a cache.
pub fn arithmetic(input: &[u8]) -> bool {
    rules::sum(input).is_ok()
}

peg::parser! {
    grammar rules() for [u8] {
        pub rule json() = _ value() _
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"
        rule string() = "\"" ([^ b'"' | b'\\' | 0..=0x1f] / "\\" escape())* "\""
        rule escape()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
        rule number()
            = "-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        rule digits() = [b'0'..=b'9']+
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*

        pub rule nmea()
            = [b'$' | b'!'] [b'A'..=b'Z' | b'0'..=b'9']+ ("," field())*
              "*" [b'0'..=b'9' | b'A'..=b'F']*<2> "\r"? "\n"
        rule field() = [b'-'..=b'~' | b' ' | b'"' | b'#' | b'%'..=b')' | b'+']*

        pub rule console()
            = "help" / "led " ("on" / "off") / "get " key() / "set " key() "=" setting() / "halt"
        rule key() = "gains" / "limits" / "rate"
        rule setting() = "-"? [b'0'..=b'9']*<1,5> / "[" setting() ** "," "]"

        pub rule sum() = product() ++ [b'+' | b'-']
        rule product() = (digits() / "(" sum() ")") ++ [b'*' | b'/']
    }
}
