enum Command {
    Stop,
}

cfg_runtime::cfg_grammar! {
    grammar of_text {
        command: Command -> "stop" => { Command::Stop }
            | "go"
            | "run";
    }
    grammar of_child {
        command: Command -> "set " level;
        level: u8 -> ['0'..='9']+;
    }
}

fn main() {}
