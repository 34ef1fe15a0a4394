//! `report` and `completions`.
