//! Checks how costs grow, in emulated figures, which no load on the host can disturb.

use crate::boards::{Cost, M3, Results};
use anyhow::{Result, ensure};

/// How far past the promised power of the length a cost may grow from one size to the next.
const TOLERANCE: f64 = 1.1;

pub fn check(results: &Results) -> Result<()> {
    let instructions = |cost: &Cost| cost.instructions;
    for image in ["json", "json_left", "json_right", "json_rfc"] {
        grows_at_most(1, &results.curve(image, "records"), instructions)?;
    }
    grows_at_most(1, &results.curve("nmea", "fields"), instructions)?;
    for (image, series) in [
        ("json_tree_large", "records"),
        ("nmea_tree_large", "fields"),
    ] {
        grows_at_most(1, &results.curve(image, series), instructions)?;
        grows_at_most(1, &results.curve(image, series), |cost| cost.slots)?;
    }
    let ambiguous = results.curve("equal_counts_large", "abab");
    grows_at_most(3, &ambiguous, instructions)?;
    stack_is_flat(&results.curve("json", "depth"))?;

    // Controls: these costs do grow, and the checks must say so.
    ensure!(
        grows_at_most(1, &ambiguous, instructions).is_err(),
        "ambiguity passed as linear"
    );
    let recursive = results.curve("json_winnow", "depth");
    ensure!(
        stack_is_flat(&recursive).is_err(),
        "recursion passed as flat"
    );

    let [shown, hidden] = ["json_bytes", "json_bytes_hidden"].map(|image| {
        results
            .find(M3, image, "telemetry")
            .expect("it is listed")
            .flash
    });
    ensure!(
        shown <= hidden,
        "`check` takes {shown} B of flash with `pub` rules, {hidden} B without"
    );
    Ok(())
}

/// Compares the cost of one more byte from each size to the next, so that no fixed cost hides growth.
fn grows_at_most(power: i32, curve: &[&Cost], figure: fn(&Cost) -> u32) -> Result<()> {
    let length = |cost: &Cost| cost.input.bytes.len() as f64;
    let slope =
        |from, to| (f64::from(figure(to)) - f64::from(figure(from))) / (length(to) - length(from));
    for sizes in curve.windows(3) {
        let (small, middle, large) = (sizes[0], sizes[1], sizes[2]);
        let longer = length(large) / length(middle);
        let steeper = slope(middle, large) / slope(small, middle);
        ensure!(
            steeper <= longer.powi(power - 1) * TOLERANCE,
            "{} on {} bytes: a byte costs {steeper:.1} times as much at {longer:.1} times the length",
            large.image.name,
            large.input.bytes.len(),
        );
    }
    Ok(())
}

/// The shallowest input may skip a function that all the others call, so it is left out.
fn stack_is_flat(curve: &[&Cost]) -> Result<()> {
    let stacks: Vec<u32> = curve[1..].iter().map(|cost| cost.stack).collect();
    let image = &curve[0].image.name;
    ensure!(
        stacks.iter().all(|&stack| stack <= stacks[0]),
        "the stack of {image} grows: {stacks:?}"
    );
    Ok(())
}
