cfg_runtime::cfg_grammar! {
    #[capacity(4)]
    grammar nested {
        group -> "(" group ")" | word;
        pub word -> letter+;
        letter -> ['a'..='z'];
    }

    grammar command { line -> "go " ['0'..='9']{1,3} "\r\n"; }

    grammar letter { letter -> "Dear\n" ['a'..='z' | '\\']+ "\n"; }

    grammar text { text -> [^ '!']*; }

    grammar anything { anything -> [0x00..=0xff]*; }

    grammar sum { sum -> sum "+" sum | "1"; }
}

fn inside_a_function() {
    cfg_runtime::cfg_grammar! {
        #[abnf("tests/grammars/list.abnf", keep = ["number"])]
        grammar list;
    }
}
