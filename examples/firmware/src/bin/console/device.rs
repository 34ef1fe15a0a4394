//! Carries out commands, taking their arguments from the parse tree.

use cfg_suite::console::Rule;
use core::fmt::{self, Write};
use core::ops::ControlFlow;

type Node<'a> = cfg_runtime::Node<'a, 'a, Rule>;

const MAX_NUMBERS: usize = 8;
type Numbers = heapless::Vec<i32, MAX_NUMBERS>;

const HELP: &str = "\
led on|off
get gains|limits|rate
set gains|limits|rate=NUMBER|[VALUE,...]
halt";

#[derive(Default)]
pub struct Device {
    led_is_on: bool,
    gains: Numbers,
    limits: Numbers,
    rate: Numbers,
}

impl Device {
    /// Runs the command under `root` and writes the reply. Breaks on `halt`.
    pub fn execute(
        &mut self,
        root: Node,
        out: &mut impl Write,
    ) -> Result<ControlFlow<()>, fmt::Error> {
        let text = |rule| {
            root.find(rule)
                .and_then(|node| node.as_str())
                .unwrap_or_default()
        };
        let key = text(Rule::Key);
        match root.children().next().map(|command| command.rule()) {
            Some(Rule::Led) => {
                self.led_is_on = text(Rule::State) == "on";
                writeln!(
                    out,
                    "the LED is {}",
                    if self.led_is_on { "on" } else { "off" }
                )?;
            }
            Some(Rule::Get) => writeln!(out, "{key} = {:?}", self.setting(key))?,
            Some(Rule::Set) => match numbers(root) {
                Some(numbers) => {
                    writeln!(out, "{key} = {numbers:?}")?;
                    *self.setting(key) = numbers;
                }
                None => writeln!(out, "{key} holds at most {MAX_NUMBERS} numbers")?,
            },
            Some(Rule::Halt) => return Ok(ControlFlow::Break(())),
            _ => writeln!(out, "{HELP}")?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn setting(&mut self, key: &str) -> &mut Numbers {
        match key {
            "gains" => &mut self.gains,
            "limits" => &mut self.limits,
            _ => &mut self.rate,
        }
    }
}

/// The numbers at any depth, from left to right, unless there are too many.
fn numbers(root: Node) -> Option<Numbers> {
    let mut numbers = Numbers::new();
    for node in root
        .descendants()
        .filter(|node| node.rule() == Rule::Number)
    {
        numbers.push(node.as_str()?.parse().ok()?).ok()?;
    }
    Some(numbers)
}
