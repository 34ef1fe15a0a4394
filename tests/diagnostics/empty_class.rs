cfg_runtime::cfg_grammar! {
    grammar nothing {
        nothing -> [] | [^ 0x00..=0xff] | [^ '\0'..='\u{10ffff}'];
    }
}

fn main() {}
