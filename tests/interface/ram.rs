//! Ram.
