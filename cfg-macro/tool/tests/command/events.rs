//! The tool and events.
