//! Validate and parse any context-free grammar in firmware.

#![no_std]

/// Compiles grammars to static tables.
#[macro_export]
macro_rules! cfg_grammar {
    ($($grammars:tt)*) => {
        $crate::__private::expand! { $crate; $($grammars)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use cfg_macro::expand;
}
