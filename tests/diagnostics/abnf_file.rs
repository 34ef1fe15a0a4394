cfg_runtime::cfg_grammar! {
    #[abnf("faulty.abnf", keep = ["item", "lsit"])]
    grammar faulty;
    #[abnf("absent.abnf", keep = ["item"])]
    grammar absent { s -> "a"; }
}

fn main() {
    let _ = (faulty::check("a"), faulty::Rule::Item);
    let _ = absent::Rule::Item;
}
