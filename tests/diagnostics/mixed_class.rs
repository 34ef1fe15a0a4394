cfg_runtime::cfg_grammar! {
    grammar letter {
        letter -> ['a'..='z' | 0x80..=0xff];
    }
}

fn main() {}
