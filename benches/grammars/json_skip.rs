cfg_runtime::cfg_grammar! {
    /// The language and the trees of examples/grammars/json.rs, with blanks left to `#[skip]`.
    #[capacity(32)]
    #[skip(blank)]
    pub grammar json_skip {
        text        -> value;
        value       -> object | array | string | number | boolean | null;
        pub object  -> "{" (member ("," member)*)? "}";
        pub member  -> string ":" value;
        pub array   -> "[" (value ("," value)*)? "]";
        #[token]
        pub string  -> '"' ([^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape)* '"';
        escape      -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex{4};
        #[token]
        pub number  -> "-"? integer ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        integer     -> "0" | ['1'..='9'] digit*;
        pub boolean -> "true" | "false";
        pub null    -> "null";
        digit       -> ['0'..='9'];
        hex         -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        blank       -> [' ' | '\t' | '\n' | '\r'];
    }
}
