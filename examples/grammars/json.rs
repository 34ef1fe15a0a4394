cfg_runtime::cfg_grammar! {
    /// JSON (RFC 8259) in valid UTF-8. No node below the root starts or ends with whitespace.
    #[capacity(32)]
    pub grammar json {
        text        -> ws value ws;
        value       -> object | array | string | number | boolean | null;
        pub object  -> "{" ws (member ws ("," ws member ws)*)? "}";
        pub member  -> string ws ":" ws value;
        pub array   -> "[" ws (value ws ("," ws value ws)*)? "]";
        pub string  -> '"' ([^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape)* '"';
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
