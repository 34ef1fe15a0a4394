//! Evaluates integer expressions. Precedence and grouping come from the grammar alone.
//!
//! `cargo run --example calculator -- '2 + 3 * (4 - 1)' '-2^3^2'`

use calculator::{Node, Rule};
use std::process::ExitCode;

cfg_runtime::cfg_grammar! {
    grammar calculator {
        expression    -> _ sum _;
        // The levels of precedence are hidden, so the tree holds only operations and numbers.
        sum           -> add | subtract | product;
        product       -> multiply | divide | signed;
        signed        -> negate | power | atom;
        atom          -> number | "(" _ sum _ ")";
        // Left recursion groups to the left, and right recursion to the right.
        pub add       -> sum _ "+" _ product;
        pub subtract  -> sum _ "-" _ product;
        pub multiply  -> product _ "*" _ signed;
        pub divide    -> product _ "/" _ signed;
        pub negate    -> "-" _ signed;
        pub power     -> atom _ "^" _ signed;
        pub number    -> ['0'..='9']+;
        _             -> [' ' | '\t']*;
    }
}

/// Enough for a few hundred bytes, by `Tree::slots_used`; an expression that needs more gets an
/// error. `slots_for` is far too cautious when shown rules are left-recursive.
type Parser = calculator::Parser<16_384>;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    if arguments.is_empty() {
        eprintln!("usage: calculator EXPRESSION...");
        return ExitCode::from(2);
    }
    let mut parser = Parser::new();
    let mut status = ExitCode::SUCCESS;
    for argument in &arguments {
        match evaluate(&mut parser, argument.as_encoded_bytes()) {
            Ok(value) => println!("{value}"),
            Err(message) => {
                eprintln!("{argument:?}: {message}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

fn evaluate(parser: &mut Parser, input: &[u8]) -> Result<i64, String> {
    let tree = parser.parse(input).map_err(|error| error.to_string())?;
    // Taken backwards, each node comes after its operands, which are on the stack with the left
    // one on top. Recursion would let deep input overflow the call stack.
    let mut stack = Vec::new();
    for node in tree.root().descendants().rev() {
        let value = apply(node, &mut stack).map_err(|reason| {
            let span = node.span();
            format!("{reason} at bytes {span:?}")
        })?;
        stack.push(value);
    }
    Ok(stack[0])
}

fn apply(node: Node, stack: &mut Vec<i64>) -> Result<i64, &'static str> {
    let mut operand = || stack.pop().expect("the grammar supplies every operand");
    let value = match node.rule() {
        Rule::Expression => Some(operand()),
        Rule::Number => node.as_str().and_then(|digits| digits.parse().ok()),
        Rule::Negate => operand().checked_neg(),
        Rule::Add => operand().checked_add(operand()),
        Rule::Subtract => operand().checked_sub(operand()),
        Rule::Multiply => operand().checked_mul(operand()),
        Rule::Divide => match (operand(), operand()) {
            (_, 0) => return Err("division by zero"),
            (dividend, divisor) => dividend.checked_div(divisor),
        },
        Rule::Power => {
            let base = operand();
            let exponent = u32::try_from(operand()).map_err(|_| "exponent out of range")?;
            base.checked_pow(exponent)
        }
    };
    value.ok_or("overflow")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(input: &str) -> Result<i64, String> {
        evaluate(&mut Parser::new(), input.as_bytes())
    }

    #[test]
    fn precedence_and_grouping_are_the_usual_ones() {
        for (input, expected) in [
            ("2+3*4", 14),
            (" ( 2 + 3 ) * 4 ", 20),
            ("7-2-1", 4),
            ("100/10/5", 2),
            ("7/2*2", 6),
            ("2^3^2", 512),
            ("-2^2", -4),
            ("(-2)^2", 4),
            ("1--1", 2),
        ] {
            assert_eq!(value(input), Ok(expected), "{input}");
        }
    }

    #[test]
    fn what_has_no_value_is_an_error_with_its_place() {
        for (input, expected) in [
            ("1+4/(2-2)", "division by zero at bytes 2..9"),
            ("9223372036854775808", "overflow at bytes 0..19"),
            ("9223372036854775807+1", "overflow at bytes 0..21"),
            ("0-2^62-2^62-1", "overflow at bytes 0..13"),
            ("2^62*2", "overflow at bytes 0..6"),
            ("2^63", "overflow at bytes 0..4"),
            ("-(-2)^63", "overflow at bytes 0..8"),
            ("(-2)^63/-1", "overflow at bytes 0..10"),
            ("2^-1", "exponent out of range at bytes 0..4"),
            ("1+*2", "unexpected '*' at byte 2"),
            ("", "unexpected end of input at byte 0"),
        ] {
            let message = value(input).unwrap_err();
            assert!(message.starts_with(expected), "{input}: {message}");
        }
    }

    #[test]
    fn long_input_gets_its_value_or_runs_out_of_capacity() {
        let nested = |depth| format!("{}1{}", "-(".repeat(depth), ")".repeat(depth));
        assert_eq!(value(&nested(51)), Ok(-1));
        assert_eq!(value(&["2*3"; 100].join("+")), Ok(600));
        let message = value(&nested(100_000)).unwrap_err();
        assert!(message.starts_with("out of capacity"), "{message}");
    }
}
