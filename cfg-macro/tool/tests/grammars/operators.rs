cfg_grammar! {
    #[skip(blank)]
    grammar formula {
        formula -> "let" name "=" expr;
        expr -> number | name | "(" expr ")" > "-" expr > expr "*" expr > expr "+" expr;
        #[word] name -> ['a'..='z']+;
        #[token] number -> ['0'..='9']+;
        blank -> " "+;
    }

    #[skip(blank)]
    grammar chain {
        pub chain -> chain "+" chain | number;
        #[token] number -> ['0'..='9']+;
        blank -> " ";
    }

    grammar filtered {
        line -> some | void | maybe;
        some -> "a"* - "";
        void -> "a" & "b";
        maybe -> "b"? & short;
        short -> [0x00..=0xff]?;
    }

    grammar nesting {
        line -> "a"+ - pair;
        pair -> "(" inner ")";
        inner -> pair*;
    }

    grammar counted {
        frames -> (data | ubx | blob | packet)+;
        pub data -> "+IPD," n:@decimal(digit{1,4}) ":" byte{n};
        pub ubx -> 0xb5 0x62 n:@le(byte{4}) byte{n * 2 + 1};
        pub blob -> "#" d:@decimal(digit) n:@decimal(digit{d}) byte{n};
        pub packet -> 0x30 n:@varint([0x80..=0xff]{0,3} [0x00..=0x7f]) byte{n - 2};
        digit -> ['0'..='9'];
        byte -> [0x00..=0xff];
    }

    grammar huge {
        frame -> n:@decimal("4000000000") ['a'..='z']{n};
    }

    grammar fields {
        pub list -> field tail;
        pub field -> n:@decimal(['0'..='9']) ['x']{n};
        pub tail -> tail tail | "x";
    }
}
