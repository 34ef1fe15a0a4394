cfg_runtime::cfg_grammar! {
    /// Integer arithmetic with the usual precedence, left-recursive as in a textbook.
    #[capacity(32)]
    pub grammar arithmetic {
        sum         -> sum ['+' | '-'] product | product;
        pub product -> product ['*' | '/'] factor | factor;
        pub factor  -> number | "(" sum ")";
        pub number  -> ['0'..='9']+;
    }
}
