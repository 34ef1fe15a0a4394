cfg_runtime::cfg_grammar! {
    grammar undelimited {
        frame -> "L" n:@decimal(['0'..='9']+) [0x00..=0xff]{n};
    }

    grammar catch_all {
        reply -> data | [0x00..=0xff]* "\n";
        data  -> "+IPD," n:@decimal(['0'..='9']) ":" [0x00..=0xff]{n};
    }
}

fn main() {}
