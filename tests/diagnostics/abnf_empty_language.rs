cfg_runtime::cfg_grammar! {
    #[abnf("endless.abnf")]
    grammar endless;
}

fn main() {
    let _ = endless::check("a");
}
