cfg_runtime::cfg_grammar! {
    grammar heads {
        s -> t u v;
        t = "a";
        pub(crate) u -> "b";
        #[inline]
        v -> "c";
        "d" -> "e";
    }
    grammar empty {}
}

fn main() {}
