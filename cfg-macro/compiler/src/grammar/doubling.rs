//! Writes a large count as O(log n) rules, each of which doubles the one before.
//!
//! `name` makes a rule of a body, and gives the expression that mentions it.

use super::Expr;

/// `count` rounds of `item`.
pub fn exactly(mut item: Expr, mut count: u32, name: &mut impl FnMut(Expr) -> Expr) -> Expr {
    let mut parts = Vec::new();
    while count > 0 {
        if count % 2 == 1 {
            parts.push(item.clone());
        }
        count /= 2;
        if count > 0 {
            item = name(Expr::Sequence(vec![item.clone(), item]));
        }
    }
    Expr::Sequence(parts)
}

/// Up to `count` rounds of `item`, with one derivation for each number of them.
pub fn at_most(item: Expr, count: u32, name: &mut impl FnMut(Expr) -> Expr) -> Expr {
    let optional = |expr: Expr| expr.repeat(0, Some(1));
    let body = match count {
        0 => return Expr::EMPTY,
        1 => return optional(item),
        _ if count.is_multiple_of(2) => {
            let rest = at_most(item.clone(), count - 1, name);
            optional(Expr::Sequence(vec![item, rest]))
        }
        _ => {
            let pair = name(Expr::Sequence(vec![item.clone(), item.clone()]));
            Expr::Sequence(vec![optional(item), at_most(pair, count / 2, name)])
        }
    };
    name(body)
}
