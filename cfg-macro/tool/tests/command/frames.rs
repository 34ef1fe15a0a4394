//! The tool and frames.
