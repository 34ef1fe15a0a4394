use embedded_peers::values::{call, variable};

cfg_runtime::cfg_grammar! {
    /// The value of a formula.
    #[capacity(16)]
    #[skip(blank)]
    pub grammar typed_formula {
        formula: i32 -> number | "(" formula ")"
            | name:name                          =>? { variable(name) }
            | name:name "(" argument:formula ")" =>? { call(name, argument) }
            > a:formula "*" b:formula            => { a.wrapping_mul(b) }
            | a:formula "/" b:formula            =>? { a.checked_div(b).ok_or("division by zero") }
            > a:formula "+" b:formula            => { a.wrapping_add(b) }
            | a:formula "-" b:formula            => { a.wrapping_sub(b) };
        #[token] number: i32 -> ['0'..='9']+;
        #[token] name -> ['a'..='z']+;
        blank -> " ";
    }
}
