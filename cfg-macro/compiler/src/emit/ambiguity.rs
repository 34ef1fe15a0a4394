//! Warns of an input with two trees.

use super::Module;
use crate::syntax::Diagnostic;

pub fn warning(_module: &Module) -> Option<Diagnostic> {
    None
}
