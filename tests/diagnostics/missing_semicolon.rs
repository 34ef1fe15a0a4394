cfg_runtime::cfg_grammar! {
    grammar list {
        list -> number ("," number)*
        pub number -> ['0'..='9']+
    }
}

fn main() {}
