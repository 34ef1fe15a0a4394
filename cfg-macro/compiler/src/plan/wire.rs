//! The pipeline for `prefix` and `Frames`.
