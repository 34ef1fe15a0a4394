cfg_runtime::cfg_grammar! {
    grammar direct {
        s -> "a" s;
    }
    grammar mutual {
        line -> list "\n";
        list -> "[" item "]";
        item -> list | item "," item;
    }
}

fn main() {}
