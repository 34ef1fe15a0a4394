//! Searches for a shortest input with two trees.
