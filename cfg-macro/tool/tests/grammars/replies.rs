cfg_runtime::cfg_grammar! {
    #[resync("\n")]
    grammar replies { reply -> ("OK" | "ERROR") "\r\n"; }
}
