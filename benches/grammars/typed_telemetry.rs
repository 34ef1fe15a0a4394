use embedded_peers::values::{Sensor, Telemetry};

cfg_runtime::cfg_grammar! {
    /// benches/telemetry.json as a struct, with keys in any order and blanks anywhere.
    #[capacity(8)]
    #[skip(blank)]
    pub grammar typed_telemetry {
        document: Telemetry<'input> -> "{" fields "}";
        fields: Telemetry<'input> -> "" => { Telemetry::default() }
            | t:fields r#""id""# ":" id:string end   => { Telemetry { id, ..t } }
            | t:fields r#""seq""# ":" seq:whole end  => { Telemetry { seq, ..t } }
            | t:fields r#""ts""# ":" ts:whole end    => { Telemetry { ts, ..t } }
            | t:fields r#""ok""# ":" ok:boolean end  => { Telemetry { ok, ..t } }
            | t:fields r#""fw""# ":" fw:string end   => { Telemetry { fw, ..t } }
            | t:fields r#""err""# ":" ("null" | err:string) end => { Telemetry { err, ..t } }
            | t:fields r#""sensors""# ":" "[" a:sensor "," b:sensor "," c:sensor "]" end
                => { Telemetry { sensors: [a, b, c], ..t } }
            | t:fields r#""pos""# ":" "[" a:real "," b:real "," c:real "]" end
                => { Telemetry { pos: [a, b, c], ..t } }
            | t:fields r#""tags""# ":" "[" a:string "," b:string "]" end
                => { Telemetry { tags: [a, b], ..t } };
        sensor: Sensor<'input> -> "{" reading "}";
        reading: Sensor<'input> -> "" => { Sensor::default() }
            | s:reading r#""n""# ":" n:string end => { Sensor { n, ..s } }
            | s:reading r#""u""# ":" u:string end => { Sensor { u, ..s } }
            | s:reading r#""v""# ":" v:real end   => { Sensor { v, ..s } };
        // A comma, unless the object ends here.
        end -> "," !"}" | !'"';
        boolean: bool -> "true" => { true } | "false" => { false };
        #[token] string: &'input str -> '"' text '"';
        text: &'input str -> ([^ '"' | '\\' | '\0'..='\x1f'] | '\\' [' '..='~'])*;
        #[token] whole: u32 -> "0" | ['1'..='9'] digit*;
        #[token] real: f32 -> "-"? digit+ ("." digit+)? ("e"i ['+' | '-']? digit+)?;
        digit -> ['0'..='9'];
        blank -> [' ' | '\t' | '\n' | '\r'];
    }
}
