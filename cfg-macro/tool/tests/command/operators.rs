//! The tool and operators.
