#![deny(deprecated)]

cfg_runtime::cfg_grammar! {
    grammar list { s -> "n" ** ","; }
    grammar lazy { s -> "<" ['a'..='z']*? ">"; }
    grammar case { s -> "öffnen"i; }
    #[skip(blank)]
    grammar spaced { s -> ['0'..='9']+; blank -> " "; }
    #[allow(unused)]
    grammar allowed { s -> "n" ++ ","; }
}

fn main() {}
