cfg_runtime::cfg_grammar! {
    /// The grammar `json_bytes`, with the fastest table.
    #[fast]
    #[capacity(32)]
    pub grammar json_bytes_fast {
        text        -> ws value ws;
        value       -> object | array | string | number | boolean | null;
        pub object  -> "{" ws (member ws ("," ws member ws)*)? "}";
        pub member  -> string ws ":" ws value;
        pub array   -> "[" ws (value ws ("," ws value ws)*)? "]";
        pub string  -> '"' ([0x20 | 0x21 | 0x23..=0x5b | 0x5d..=0xff] | '\\' escape)* '"';
        escape      -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex{4};
        pub number  -> "-"? integer ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        integer     -> "0" | ['1'..='9'] digit*;
        pub boolean -> "true" | "false";
        pub null    -> "null";
        digit       -> ['0'..='9'];
        hex         -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        ws          -> [' ' | '\t' | '\n' | '\r']*;
    }
}
