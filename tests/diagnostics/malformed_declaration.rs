cfg_runtime::cfg_grammar! {
    #[capactiy(8)]
    grammar misspelt { s -> "a"; }
    #[spans(true)]
    grammar arguments { s -> "a"; }
    grammar no_rules;
    pub gramar keyword { s -> "a"; }
    grammar { s -> "a"; }
}

fn main() {}
