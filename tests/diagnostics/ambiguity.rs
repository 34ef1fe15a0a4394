#![deny(deprecated)]

cfg_runtime::cfg_grammar! {
    #[skip(blank)]
    grammar difference {
        sum -> sum "-" sum | "1";
        blank -> " ";
    }
}

fn main() {}
