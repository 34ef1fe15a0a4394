cfg_runtime::cfg_grammar! {
    grammar classes {
        s -> ['a'-'z'] | ["ab"] | ['a'i];
    }
}

fn main() {}
