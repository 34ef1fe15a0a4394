//! The tool and counts.
