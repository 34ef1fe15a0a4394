//! Lays out the emulated figures.

use crate::boards::{Cost, M0, M3, M3_FOR_SIZE, M3_FOR_SPEED, Results};
use crate::table::{Table, loss, rounded};

/// A line for each cost.
pub fn listing(costs: &[Cost]) -> Table {
    let mut table = Table::new(&[
        "image",
        "input",
        "instructions",
        "a byte",
        "flash",
        "stack",
        "costliest call",
        "slots",
    ]);
    for cost in costs {
        table.row(names(cost).into_iter().chain([
            cost.instructions.to_string(),
            rounded(cost.per_byte()),
            cost.flash.to_string(),
            cost.stack.to_string(),
            if_any(cost.costliest_call),
            if_any(cost.slots),
        ]));
    }
    table.without_empty_columns()
}

/// One section of the list of images, with the boards side by side and each peer under its rival.
pub fn section(results: &Results, name: &str) -> Table {
    let mut table = Table::new(&[
        "image", "input", "M3", "flash", "stack", "call", "M0", "flash", "stack", "call", "slots",
    ]);
    let rows = results
        .rows()
        .filter(|cost| cost.build == M3 && cost.image.section == name);
    for ours in rows.clone().filter(|cost| cost.image.rival.is_none()) {
        let peers = rows.clone().filter(|cost| {
            cost.image.rival.as_ref() == Some(&ours.image.name)
                && cost.input.name == ours.input.name
        });
        for on_m3 in [ours].into_iter().chain(peers) {
            let on_m0 = results.find(M0, &on_m3.image.name, &on_m3.input.name);
            let figures = [on_m3, on_m0.expect("both boards run it")].map(|cost| {
                let [flash, stack, call] =
                    [cost.flash, cost.stack, cost.costliest_call].map(if_any);
                [rounded(cost.per_byte()), flash, stack, call]
            });
            let cells = names(on_m3).into_iter().chain(figures.concat());
            table.row(cells.chain([if_any(on_m3.slots)]));
        }
    }
    table.without_empty_columns()
}

/// Instructions a byte and flash at each `opt-level`.
pub fn levels(results: &Results) -> Table {
    let mut table = Table::new(&[
        "image", "input", "at 3", "flash", "at \"s\"", "flash", "at \"z\"", "flash",
    ]);
    for row in results.rows().filter(|cost| cost.build == M3_FOR_SPEED) {
        let figures = [M3_FOR_SPEED, M3, M3_FOR_SIZE].map(|build| {
            let cost = results.find(build, &row.image.name, &row.input.name);
            let cost = cost.expect("every level runs it");
            [rounded(cost.per_byte()), cost.flash.to_string()]
        });
        table.row(names(row).into_iter().chain(figures.concat()));
    }
    table
}

/// Our figure over the peer's, wherever that is above 1.
pub fn losses(results: &Results) -> Table {
    let mut table = Table::new(&[
        "image", "input", "peer", "M3", "flash", "stack", "M0", "flash", "stack",
    ]);
    for row in results.rows().filter(|cost| cost.build == M3) {
        let Some((rival, peer)) = row.image.rival.as_ref().zip(row.image.peer()) else {
            continue;
        };
        let ratios = [M3, M0].map(|build| {
            let [ours, theirs] = [rival, &row.image.name].map(|image| {
                let cost = results.find(build, image, &row.input.name);
                let cost = cost.expect("a peer's inputs are its rival's");
                [cost.instructions, cost.flash, cost.stack].map(f64::from)
            });
            [0, 1, 2].map(|figure| loss(ours[figure] / theirs[figure]))
        });
        if ratios.as_flattened().iter().any(|cell| !cell.is_empty()) {
            let names = [rival, &row.input.name, peer].map(String::from);
            table.row(names.into_iter().chain(ratios.concat()));
        }
    }
    table
}

fn names(cost: &Cost) -> [String; 2] {
    [cost.image.name.clone(), cost.input.name.clone()]
}

fn if_any(figure: u32) -> String {
    match figure {
        0 => String::new(),
        _ => figure.to_string(),
    }
}
