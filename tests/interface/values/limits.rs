//! What happens when memory runs out, and to the values that were made until then.

use crate::support::fault;
use cfg_runtime::ErrorKind::{Capacity, Invalid, UnexpectedByte};
use cfg_runtime::cfg_grammar;
use std::cell::RefCell;
use std::collections::BTreeSet;

#[test]
fn an_iterator_holds_as_many_values_as_the_capacity() {
    cfg_grammar! {
        #[capacity(5)]
        grammar one { s: usize -> n ":" all:n ("," all:n)* => { all.len() }; n: u8 -> "1"; }
        #[capacity(5)]
        grammar two { s: usize -> (a:n "=" b:n)* => { a.len() + b.len() }; n: u8 -> "1"; }
    }
    assert_eq!(one::parse("1:1,1,1,1,1"), Ok(5));
    assert_eq!(fault(one::parse("1:1,1,1,1,1,1")).0, Capacity);
    assert_eq!(two::parse(&"1=1".repeat(5)), Ok(10));
    assert_eq!(fault(two::parse(&"1=1".repeat(6))).0, Capacity);
}

#[test]
fn a_full_iterator_may_end_with_another() {
    cfg_grammar! {
        #[capacity(8)]
        grammar lists { list: usize -> "[" items:list* "]" => { items.sum() } | "1"; }
    }
    assert_eq!(lists::parse("[1111111[11111111]]"), Ok(15));
    assert_eq!(lists::parse("[1[1[1[1[1[1[1]]]]]]]"), Ok(7));
    assert_eq!(fault(lists::parse("[111111111]")).0, Capacity);
}

#[test]
fn left_recursion_folds_any_number_in_constant_ram() {
    cfg_grammar! {
        #[capacity(1)]
        grammar small { sum: u64 -> a:sum "," b:n => { a + b } | n; n: u64 -> ['0'..='9']+; }
        #[capacity(1000)]
        grammar large { sum: u64 -> a:sum "," b:n => { a + b } | n; n: u64 -> ['0'..='9']+; }
    }
    assert_eq!(small::parse(&["7"; 100_000].join(",")), Ok(700_000));
    assert_eq!(large::parse("1,2"), Ok(3));
    assert_eq!(small::PARSE_RAM_BYTES, large::PARSE_RAM_BYTES);
}

#[test]
fn nesting_is_bounded_by_the_capacity() {
    cfg_grammar! {
        #[capacity(20)]
        grammar right { sum: u32 -> a:n "," b:sum => { a + b } | n; n: u32 -> ['0'..='9']; }
    }
    assert_eq!(right::parse(&["1"; 20].join(",")), Ok(20));
    assert_eq!(fault(right::parse(&["1"; 1000].join(","))).0, Capacity);
}

thread_local!(static ALIVE: RefCell<(u32, BTreeSet<u32>)> = RefCell::default());

/// Neither `Copy` nor `Default`, and knows whether it is dropped exactly once.
#[derive(Debug)]
struct Tracked(u32);

impl Tracked {
    fn new() -> Self {
        ALIVE.with_borrow_mut(|(made, alive)| {
            *made += 1;
            alive.insert(*made);
            Self(*made)
        })
    }
}

impl Drop for Tracked {
    fn drop(&mut self) {
        assert!(ALIVE.with_borrow_mut(|(_, alive)| alive.remove(&self.0)));
    }
}

#[test]
fn values_are_dropped_once_on_every_path() {
    cfg_grammar! {
        #[capacity(4)]
        grammar owned {
            s: Tracked -> "a" all:t*                  =>? { all.next().ok_or("none") }
                | "b" (keys:t "=" values:t)*          =>? { keys.next_back().and(values.next()).ok_or("none") }
                | "c" t t* ignored                    => { Tracked::new() }
                | "d" all:t*                          => { std::mem::forget(all); Tracked::new() }
                | "e" first:t? "," second:t?          =>? { first.xor(second).ok_or("not one") }
                | "f" t;
            ignored -> "," t*;
            t: Tracked -> "x" => { Tracked::new() } | "!" =>? { Err("refused") } | "(" s ")"
                | "p" => { panic!("an action's own panic") };
        }
    }
    let alive = || ALIVE.with_borrow(|(_, alive)| alive.len());
    for (input, error) in [
        ("axxx", None),
        ("bx=xx=(axx)", None),
        ("cxxxxxx,xxxxxx", None),
        ("ax(dxx)x", None),
        ("e,x", None),
        ("f(f(fx))", None),
        ("ex,x", Some(Invalid)),
        ("axx(bx=!)", Some(Invalid)),
        ("axxxxx", Some(Capacity)),
        ("bx=xx=xx=xx=xx=x", Some(Capacity)),
        ("axx(axx?", Some(UnexpectedByte)),
    ] {
        let result = owned::parse(input);
        assert_eq!(result.as_ref().err().map(|it| it.kind()), error, "{input}");
        assert_eq!(alive(), usize::from(error.is_none()), "{input}");
    }
    assert!(std::panic::catch_unwind(|| owned::parse("axx(axp)")).is_err());
    assert_eq!(alive(), 0);
}

#[test]
fn an_operator_that_groups_to_the_right_takes_no_large_table() {
    use cfg_compiler::{budget::Budget, plan::values::Values, syntax::inline};
    let rules = r#"e: i64 -> number | "(" e ")"
            > #[right] a:e "^" b:e => { a } > "-" a:e => { a }
            > a:e "*" b:e => { a } | a:e "/" b:e => { a }
            > a:e "+" b:e => { a } | a:e "-" b:e => { a };
        #[token] number: i64 -> ['0'..='9']+;
        blank -> " ";"#;
    let reading = inline::read_skipping(rules, "blank");
    let (_, trees) = Values::compile(&reading, 64, Budget::NORMAL).unwrap();
    assert_eq!(trees.doubts, []);
    assert!(trees.bytes() < 10_000, "{}", trees.bytes());
}
