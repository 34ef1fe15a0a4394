cfg_runtime::cfg_grammar! {
    /// The language of [`json`] as RFC 8259 spells it. Whitespace stands on both sides of each
    /// structural character, so the grammar is ambiguous wherever two of them meet.
    #[capacity(32)]
    pub grammar json_rfc {
        text            -> ws value ws;
        begin_array     -> ws "[" ws;
        begin_object    -> ws "{" ws;
        end_array       -> ws "]" ws;
        end_object      -> ws "}" ws;
        name_separator  -> ws ":" ws;
        value_separator -> ws "," ws;
        ws              -> [' ' | '\t' | '\n' | '\r']*;
        value           -> "false" | "null" | "true" | object | array | number | string;
        object          -> begin_object (member (value_separator member)*)? end_object;
        member          -> string name_separator value;
        array           -> begin_array (value (value_separator value)*)? end_array;
        number          -> "-"? integer ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        integer         -> "0" | ['1'..='9'] digit*;
        string          -> '"' ([^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape)* '"';
        escape          -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex{4};
        digit           -> ['0'..='9'];
        hex             -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
    }
}
