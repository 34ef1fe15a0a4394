//! The tool and words.
