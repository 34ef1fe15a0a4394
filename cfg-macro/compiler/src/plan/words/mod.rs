//! The pipeline for `report` and `completions`.
