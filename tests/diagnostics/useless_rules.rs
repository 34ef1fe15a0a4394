#![deny(warnings)]

cfg_runtime::cfg_grammar! {
    grammar warned {
        s -> "a" | endless;
        endless -> "b" endless;
        spare -> "c";
        #[allow(dead_code)]
        allowed -> "d";
    }
    #[allow(dead_code)]
    grammar dead_code { s -> "a"; spare -> "c"; }
    #[allow(unused)]
    grammar unused { s -> "a"; spare -> "c"; }
}

#[allow(deprecated)]
mod outer {
    cfg_runtime::cfg_grammar! {
        grammar inner { s -> "a"; spare -> "c"; }
    }
}

fn main() {}
