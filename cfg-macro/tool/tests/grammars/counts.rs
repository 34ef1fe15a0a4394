cfg_runtime::cfg_grammar! {
    grammar data { data -> "+RX," n:@decimal(['0'..='9']+) ":" [0x00..=0xff]{n}; }
    grammar undelimited { data -> "L" n:@decimal(['0'..='9']+) [0x00..=0xff]{n}; }
    grammar kept { s -> n:@decimal(['0'..='9']) "(" s? ")" ['a'..='z']{n}; }
    grammar line { s -> ['a'..='z']{0,300} "."; }
}
