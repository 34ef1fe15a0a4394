cfg_runtime::cfg_grammar! {
    /// One NMEA 0183 sentence with its line end. The checksum's form is checked, not its value.
    pub grammar nmea {
        sentence     -> ['$' | '!'] address ("," field)* "*" checksum "\r"? "\n";
        pub address  -> ['A'..='Z' | '0'..='9']+;
        // Printable ASCII, less the delimiters `!`, `$`, `*` and `,`.
        pub field    -> [' ' | '"' | '#' | '%'..=')' | '+' | '-'..='~']*;
        pub checksum -> ['0'..='9' | 'A'..='F']{2};
    }
}
