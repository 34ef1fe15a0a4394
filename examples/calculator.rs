//! Evaluates integer expressions. Precedence and grouping come from the grammar alone.
//!
//! `cargo run --example calculator -- '2 + 3 * (4 - 1)' '-2^3^2'`

use std::process::ExitCode;

const OVERFLOW: &str = "overflow";

cfg_runtime::cfg_grammar! {
    #[skip(blank)]
    grammar calculator {
        // Each `>` starts a looser level.
        e: i64 -> number | "(" e ")"
            > #[right] a:e "^" b:e =>? { power(a, b) }
            > "-" a:e              =>? { a.checked_neg().ok_or(OVERFLOW) }
            > a:e "*" b:e          =>? { a.checked_mul(b).ok_or(OVERFLOW) }
            | a:e "/" b:e          =>? { divide(a, b) }
            > a:e "+" b:e          =>? { a.checked_add(b).ok_or(OVERFLOW) }
            | a:e "-" b:e          =>? { a.checked_sub(b).ok_or(OVERFLOW) };
        #[token]
        number: i64 -> ['0'..='9']+;
        blank -> [' ' | '\t'];
    }
}

fn power(base: i64, exponent: i64) -> Result<i64, &'static str> {
    let exponent = u32::try_from(exponent).map_err(|_| "exponent out of range")?;
    base.checked_pow(exponent).ok_or(OVERFLOW)
}

fn divide(dividend: i64, divisor: i64) -> Result<i64, &'static str> {
    match divisor {
        0 => Err("division by zero"),
        _ => dividend.checked_div(divisor).ok_or(OVERFLOW),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    if arguments.is_empty() {
        eprintln!("usage: calculator EXPRESSION...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for argument in &arguments {
        match calculator::parse(argument.as_encoded_bytes()) {
            Ok(value) => println!("{value}"),
            Err(error) => {
                eprintln!("{argument:?}: {error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(input: &str) -> Result<i64, String> {
        calculator::parse(input).map_err(|error| error.to_string())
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
            ("1+4/(2-2)", "division by zero at byte 2"),
            ("9223372036854775808", "invalid number at byte 0"),
            ("9223372036854775807+1", "overflow at byte 0"),
            ("0-2^62-2^62-1", "overflow at byte 0"),
            ("2^62*2", "overflow at byte 0"),
            ("2^63", "overflow at byte 0"),
            ("-(-2)^63", "overflow at byte 0"),
            ("(-2)^63/-1", "overflow at byte 0"),
            ("2^-1", "exponent out of range at byte 0"),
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
        assert_eq!(value(&["2*3"; 10_000].join("+")), Ok(60_000));
        let message = value(&nested(100_000)).unwrap_err();
        assert!(message.starts_with("out of capacity"), "{message}");
    }
}
