//! JSON through serde_json.

use serde::de::IgnoredAny;

/// Skips one value. Skipping does not check that strings are UTF-8, so that is done first.
pub fn json(input: &[u8]) -> bool {
    str::from_utf8(input).is_ok_and(|text| serde_json::from_str::<IgnoredAny>(text).is_ok())
}
