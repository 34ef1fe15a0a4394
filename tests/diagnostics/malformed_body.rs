cfg_runtime::cfg_grammar! {
    grammar bodies {
        s -> "a" / "b";
        s -> "a" | ;
        s -> *"a";
        s -> {2} "a";
        s -> "a", "b";
        s -> 'a'..='z';
        s -> "a"s;
        s -> 1.5 | 7 | 0x100 | 0x01u16;
    }
}

fn main() {}
