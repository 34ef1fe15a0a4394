//! The peers that run only on the host. Each only validates, unless its name says `tree`.

pub mod gearley;
pub mod peg;
pub mod pest;
pub mod serde_json;
pub mod textbook_cyk;
