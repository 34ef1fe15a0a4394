cfg_runtime::cfg_grammar! {
    grammar pair {
        pair -> key_value keyValue _1;
        pub key_value -> "a";
        pub keyValue -> "b";
        pub _1 -> "c";
    }
}

fn main() {
    let _ = pair::Rule::KeyValue;
}
