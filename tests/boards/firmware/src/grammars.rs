//! Grammars that between them take every path through the library.

cfg_runtime::cfg_grammar! {
    /// Holds many starts open at once, in sets that span three 32-bit words and two 64-bit ones.
    #[capacity(70)]
    pub grammar palindrome {
        p -> "a" p "a" | "b" p "b" | "a" | "b" | "";
    }

    /// Every kind of count, some too large for 16 bits or for 32.
    #[capacity(4)]
    pub grammar counted {
        frames      -> frame+ ";";
        frame       -> "d" text | "h" hex | "b" big | "l" little | "v" varying | "x"{300};
        pub text    -> n:@decimal(['0'..='9']{1,12}) ":" ['a'..='z']{n};
        pub hex     -> n:@hex(['0'..='9' | 'a'..='f']) byte{n * 2 - 3};
        pub big     -> n:@be([0x00..=0x01]{3}) byte{n};
        pub little  -> n:@le([0x00..=0x09] [0x00..=0x01]) byte{n + 1};
        pub varying -> n:@varint([0x80..=0x83]{0,5} [0x00..=0x01]) byte{n};
        byte        -> [0x00..=0xff];
    }

    /// Lines, found again after a fault by their ends.
    #[resync("\n")]
    pub grammar lines {
        line -> ("OK" | "ERROR" | "+" ['A'..='C']{1,40}) "\n";
    }

    /// Words, blanks and precedence.
    #[capacity(12)]
    #[skip(blank)]
    pub grammar statements {
        program       -> statement*;
        pub statement -> "let" name "=" sum ";" | "{" statement* "}";
        pub sum       -> name | "(" sum ")" > "-" sum > sum "*" sum > sum "+" sum;
        #[word]
        pub name      -> ['e' | 'l' | 't']+;
        blank         -> " " | "/*" (!"*/" ['*' | '/' | 'c'])* "*/";
    }

    /// Every kind of value but a float, with actions that cannot panic.
    #[capacity(8)]
    pub grammar typed {
        line: i32 -> sum:sum ";" => { sum };
        sum: i32 -> number | "(" sum ")"
            | "[" (items:sum ("," items:sum)*)? "]" => { items.fold(1, i32::wrapping_mul) }
            | '"' text:text '"'                     => { text.len() as i32 }
            | "#" n:@hex(['0'..='3']) raw:['a'..='c']{n} => { raw.len() as i32 }
            > a:sum "/" b:sum =>? { a.checked_div(b).ok_or("division by zero") }
            > a:sum "+" b:sum => { a.wrapping_add(b) };
        number: i32 -> n:short => { n.into() };
        short: i16 -> "-"? ['0' | '7']{1,5};
        text: &'input str -> ['a' | 'é']*;
    }

    /// A table whose rows are indexed by byte.
    #[capacity(8)]
    #[fast]
    pub grammar lists {
        list -> "[" (item ("," item)*)? "]";
        item -> list | ['a'..='z']+;
    }

    /// A chart in a pool that some inputs exhaust.
    #[ram(600)]
    pub grammar pooled {
        s -> s s | "a" s "b" | "b" s "a" | "";
    }
}
