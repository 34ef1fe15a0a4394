//! The peers that run only on the host. Each only validates, unless it says otherwise.

pub mod gearley;
pub mod peg;
pub mod pest;
pub mod script;
pub mod serde_json;
pub mod textbook_cyk;
