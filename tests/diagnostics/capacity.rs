cfg_runtime::cfg_grammar! {
    #[capacity(0)]
    grammar none { s -> "a"; }
    #[capacity(1_000_000_000)]
    grammar absurd { s -> "a"; }
    #[capacity(COLUMNS)]
    grammar named { s -> "a"; }
    #[capacity(8)]
    #[capacity(16)]
    grammar twice { s -> "a"; }
}

fn main() {}
