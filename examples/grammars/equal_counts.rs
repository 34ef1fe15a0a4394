cfg_runtime::cfg_grammar! {
    /// As many `a` as `b`, in any order. Highly ambiguous: most inputs have many trees.
    #[cfg(not(target_pointer_width = "16"))]
    #[capacity(512)]
    pub grammar equal_counts {
        s -> s s | "a" s "b" | "b" s "a" | "";
    }

    /// [`equal_counts`] with a chart that fits a small board.
    #[capacity(32)]
    #[spans]
    pub grammar equal_counts_small {
        s -> s s | "a" s "b" | "b" s "a" | "";
    }
}
