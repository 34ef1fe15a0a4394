cfg_runtime::cfg_grammar! {
    grammar pair {
        pair: (u8, u8) -> a:number "," b:number => { (a, b) };
        number: u8 -> digits;
        digits -> ['0'..='9']+;
    }

    // Only the end of the input tells where the middle was.
    grammar mirror {
        mirror: u32 -> depth;
        depth: u32 -> "a" n:depth "a" => { n + 1 } | "b" n:depth "b" => { n + 1 } | "" => { 0 };
    }
}
