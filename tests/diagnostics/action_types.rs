enum Command {
    Set(u8),
}

cfg_runtime::cfg_grammar! {
    grammar wrong_type {
        command: Command -> "set " level:level => { level };
        level: u8 -> ['0'..='9']+;
    }
    grammar no_result {
        command: Command -> "set " level:level =>? { Command::Set(level) };
        level: u8 -> ['0'..='9']+;
    }
    grammar unknown_label {
        command: Command -> "set " level:level => { Command::Set(value) };
        level: u8 -> ['0'..='9']+;
    }
}

fn main() {}
