cfg_runtime::cfg_grammar! {
    #[deterministic]
    grammar difference {
        term -> term "-" term | ['0'..='9'];
    }
}

fn main() {}
