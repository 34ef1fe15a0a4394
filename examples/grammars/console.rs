cfg_runtime::cfg_grammar! {
    /// One line typed at a device's console, without its line end.
    #[capacity(16)]
    pub grammar console {
        command    -> help | led | get | set | halt;
        pub help   -> "help";
        pub led    -> "led " state;
        pub get    -> "get " key;
        pub set    -> "set " key "=" value;
        pub halt   -> "halt";
        pub state  -> "on" | "off";
        pub key    -> "gains" | "limits" | "rate";
        pub value  -> number | "[" (value ("," value)*)? "]";
        pub number -> "-"? ['0'..='9']{1,5};
    }
}
