//! The table that `check` runs, a state at a time.

use cfg_compiler::format::Instruction;
use cfg_tool::engine::Checker;
use std::io::{self, Write};

pub fn write(out: &mut impl Write, checker: &Checker) -> io::Result<()> {
    let (table, rows) = (checker.table(), checker.rows());
    let layout = match (table.tag_bit, table.parent_class) {
        (Some(_), _) => "tagged",
        (_, Some(_)) => "inherited",
        _ if table.labels.is_empty() => "dense",
        _ => "labelled",
    };
    let (states, classes) = (rows.len(), table.class_count);
    let bits = if table.wide { 16 } else { 8 };
    writeln!(
        out,
        "\nTable (states: {states}, classes: {classes}, {layout} rows, {bits}-bit codes)"
    )?;
    for (code, row) in rows {
        let start = if code == table.start { ", start" } else { "" };
        let is_final = if row.is_final { ", final" } else { "" };
        writeln!(out, "  state {code}{start}{is_final}")?;
        for (bytes, target) in row.shifts {
            writeln!(out, "    {bytes} -> {target}")?;
        }
        for (bytes, entry, resume) in row.calls {
            writeln!(out, "    before {bytes} call {entry} -> {resume}")?;
        }
        if let Some((instruction, next)) = row.instruction {
            writeln!(out, "    {}", spell(instruction, next))?;
        }
    }
    Ok(())
}

fn spell(instruction: Instruction, [first, second]: [usize; 2]) -> String {
    let name = |register: Option<u8>| register.map_or("0".to_owned(), |it| format!("n{it}"));
    match instruction {
        Instruction::Digit { encoding, from, to } => {
            format!(
                "n{to} = {} and the byte, as {encoding:?} -> {first}",
                name(from)
            )
        }
        Instruction::Field {
            number,
            factor,
            subtracts,
            offset,
        } => {
            let (number, sign) = (name(number), if subtracts { '-' } else { '+' });
            format!("count = {number} * {factor} {sign} {offset} -> {first}, or if 0 -> {second}")
        }
        Instruction::Load(rounds) => format!("count = {rounds} -> {first}"),
        Instruction::Decrement { .. } => format!("count -= 1 -> {first}, or if 0 -> {second}"),
    }
}
