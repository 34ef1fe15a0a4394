cfg_runtime::cfg_grammar! {
    #[abnf]
    grammar no_path;
    #[abnf([])]
    grammar no_paths;
    #[abnf("a.abnf", begin = "s")]
    grammar unknown_key;
    #[abnf("a.abnf", start = s)]
    grammar unquoted;
    #[abnf("a.abnf", start = "s", start = "t")]
    grammar twice;
    #[abnf("a.abnf", alphabet = "ascii")]
    grammar alphabet;
}

fn main() {}
