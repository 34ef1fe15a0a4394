//! `prefix` and `Frames`.
