// Grammars as a new user first writes them, with no thought for what the compiler finds easy.
cfg_runtime::cfg_grammar! {
    /// The head of an HTTP/1.1 request. A value has no blanks at either end.
    pub grammar http {
        head       -> method " " target " HTTP/1." minor "\r\n" header* "\r\n";
        pub method -> tchar+;
        pub target -> [0x21..=0x7e]+;
        pub minor  -> ['0' | '1'];
        pub header -> name ":" blank* (value blank*)? "\r\n";
        pub name   -> tchar+;
        pub value  -> vchar ((vchar | blank)* vchar)?;
        vchar      -> [0x21..=0x7e | 0x80..=0xff];
        blank      -> [' ' | '\t'];
        tchar      -> ['a'..='z' | 'A'..='Z' | '0'..='9' | '!' | '#'..='\'' | '*' | '+' | '-' | '.' | '^'..='`' | '|' | '~'];
    }

    /// One reply of a modem. Several begin alike.
    pub grammar modem {
        line         -> (ok | error | cme | csq | creg | cops) "\r\n";
        pub ok       -> "OK";
        pub error    -> "ERROR";
        pub cme      -> "+CME ERROR: " int;
        pub csq      -> "+CSQ: " int "," int;
        pub creg     -> "+CREG: " int ("," int)? ("," string "," string ("," int)?)?;
        pub cops     -> "+COPS: " operator ("," operator)* (",," range "," range)?;
        pub operator -> "(" int "," string "," string "," string ("," int)? ")";
        pub range    -> "(" item ("," item)* ")";
        item         -> int ("-" int)? | range;
        string       -> '"' text '"';
        pub text     -> [^ '"']*;
        pub int      -> ['0'..='9']+;
    }

    /// Shown left recursion, with blanks anywhere.
    #[capacity(16)]
    pub grammar formula {
        formula    -> blanks sum blanks;
        sum        -> add | sub | product;
        product    -> mul | div | atom;
        atom       -> number | call | name | "(" blanks sum blanks ")";
        pub add    -> sum blanks "+" blanks product;
        pub sub    -> sum blanks "-" blanks product;
        pub mul    -> product blanks "*" blanks atom;
        pub div    -> product blanks "/" blanks atom;
        pub call   -> name blanks "(" blanks sum blanks ")";
        pub name   -> ['a'..='z']+;
        pub number -> ['0'..='9']+;
        blanks     -> " "*;
    }

    /// One blank after the brace puts a single doubt at the start of a long input.
    pub grammar set {
        set        -> "{" " "* "}" | "{" member ("," member)* "}";
        pub member -> " "* ['a'..='z']+;
    }
}
