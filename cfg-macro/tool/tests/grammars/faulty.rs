cfg_runtime::cfg_grammar! {
    grammar faulty {
        start -> "é" numbr;
        number -> ['9'..='0'];
    }
}
