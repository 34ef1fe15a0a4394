cfg_grammar! {
    grammar balanced { s -> s s | "a" s "b" | "b" s "a" | ""; }

    #[ram(160)]
    grammar small { s -> s s | "a" s "b" | "b" s "a" | ""; }

    #[spans]
    grammar spanned { s -> "a"+; }

    grammar blanks {
        sum    -> ws sum ws "+" ws atom ws | ws atom ws;
        atom   -> number | "(" sum ")";
        number -> ['0'..='9']{1,5};
        ws     -> " "*;
    }

    grammar palindromes {
        line -> "<" half ">";
        half -> "a" half "a" | "b" half "b" | "";
    }
}
