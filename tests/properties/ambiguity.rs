//! Ambiguity.
