cfg_runtime::cfg_grammar! {
    grammar counts {
        s -> "a"{5,2} | "a"{,2} | "a"{9_000_000_000} | "a"?????;
    }
}

fn main() {}
