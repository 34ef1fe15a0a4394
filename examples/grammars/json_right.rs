cfg_runtime::cfg_grammar! {
    /// The language of [`json`], with every repetition spelled as right recursion.
    #[capacity(32)]
    pub grammar json_right {
        text       -> element;
        value      -> object | array | string | number | "true" | "false" | "null";
        object     -> "{" ws "}" | "{" members "}";
        members    -> member | member "," members;
        member     -> ws string ws ":" element;
        array      -> "[" ws "]" | "[" elements "]";
        elements   -> element | element "," elements;
        element    -> ws value ws;
        string     -> '"' characters '"';
        characters -> "" | character characters;
        character  -> [^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape;
        escape     -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex hex hex hex;
        number     -> "-"? integer ("." digits)? ("e"i ['+' | '-']? digits)?;
        integer    -> digit | ['1'..='9'] digits;
        digits     -> digit | digit digits;
        digit      -> ['0'..='9'];
        hex        -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        ws         -> "" | [' ' | '\t' | '\n' | '\r'] ws;
    }
}
