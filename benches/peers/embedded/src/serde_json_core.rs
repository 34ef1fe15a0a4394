//! JSON through serde-json-core.

use serde::de::IgnoredAny;

/// Skips one value, the only way this crate takes a document of unknown shape. It checks brackets,
/// commas and quotes but not numbers, literals or escapes, so it does less than the other peers.
pub fn json(input: &[u8]) -> bool {
    serde_json_core::from_slice::<IgnoredAny>(input).is_ok()
}
