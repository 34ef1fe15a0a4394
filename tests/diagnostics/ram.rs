cfg_runtime::cfg_grammar! {
    #[ram(4)]
    grammar flat { s -> "a"+; }
    #[ram(16)]
    grammar stack { s -> ("[" s "]")*; }
    #[ram(64)]
    grammar chart { s -> s s | "a" s "b" | "b" s "a" | ""; }
}

fn main() {
    let _ = (flat::check(""), stack::check(""), chart::check(""));
}
