cfg_runtime::cfg_grammar! {
    grammar letter {
        letter -> ['z'..='a'] | [0x7f..=0x20];
    }
}

fn main() {}
