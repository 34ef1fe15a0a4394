cfg_runtime::cfg_grammar! {
    /// The language of [`json`], with every repetition spelled as left recursion.
    #[capacity(32)]
    pub grammar json_left {
        text       -> ws value ws;
        value      -> object | array | string | number | "true" | "false" | "null";
        object     -> "{" ws "}" | "{" members "}";
        members    -> member | members "," member;
        member     -> ws string ws ":" element;
        array      -> "[" ws "]" | "[" elements "]";
        elements   -> element | elements "," element;
        element    -> ws value ws;
        string     -> '"' characters '"';
        characters -> "" | characters character;
        character  -> [^ '"' | '\\' | '\0'..='\x1f'] | '\\' escape;
        escape     -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] | "u" hex hex hex hex;
        number     -> "-"? integer ("." digits)? ("e"i ['+' | '-']? digits)?;
        integer    -> "0" | positive;
        positive   -> ['1'..='9'] | positive digit;
        digits     -> digit | digits digit;
        digit      -> ['0'..='9'];
        hex        -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
        ws         -> "" | ws [' ' | '\t' | '\n' | '\r'];
    }
}
