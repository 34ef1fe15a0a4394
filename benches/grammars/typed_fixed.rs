cfg_runtime::cfg_grammar! {
    /// A decimal number, in thousandths.
    pub grammar typed_fixed {
        signed: i32 -> millis | "-" size:millis => { -size };
        millis: i32 -> whole:whole ("." part:digit{1,3})? => {
            let digits = part.unwrap_or_default().iter().chain(b"000").take(3);
            digits.fold(whole, |sum, digit| sum * 10 + i32::from(digit - b'0'))
        };
        whole: i32  -> digit{1,6};
        digit       -> ['0'..='9'];
    }
}
