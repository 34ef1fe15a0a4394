//! The pipeline for `parse`.
