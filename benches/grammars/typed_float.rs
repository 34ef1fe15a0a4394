cfg_runtime::cfg_grammar! {
    /// The same number as `typed_fixed`, through `FromStr`.
    pub grammar typed_float {
        real: f32 -> "-"? ['0'..='9']{1,6} ("." ['0'..='9']{1,3})?;
    }
}
