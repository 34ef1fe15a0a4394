use cfg_runtime::cfg_grammar;

cfg_grammar! { grammar digits { s -> [0-9]+; } }
cfg_grammar! { grammar letters { s -> [a-zA-Z_]+; } }
cfg_grammar! { grammar optional { s -> "MEAS" ["URE"]; } }
cfg_grammar! { grammar list { s -> "x" {"," "x"}; } }
cfg_grammar! { grammar arrow { s ::= "x"; } }

fn main() {}
