cfg_runtime::cfg_grammar! {
    #[skip(blank)]
    grammar led {
        line -> "led" ("on" | "off" | number);
        #[token] number -> ['0'..='9']+;
        blank -> " ";
    }

    grammar log {
        log -> reply*;
        reply -> body "\r\nOK\r\n";
        pub body -> [0x00..=0xff]*;
    }
}
