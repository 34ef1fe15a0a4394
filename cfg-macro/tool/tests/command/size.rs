//! The tool and size.
