//! Picks out the measurements in which a peer does better than `check`.

use crate::boards::{Cost, Results};
use crate::host::Timings;
use crate::table::{Table, rounded};

const HOST_PEERS: [&str; 6] = ["winnow", "peg", "pest", "serde_json", "textbook", "gearley"];

/// Our figure over the peer's, wherever that is above 1.
pub fn table(host: &Timings, host_inputs: &[&str], boards: &Results) -> Table {
    let mut table = Table::new(&["on", "input", "peer", "time", "flash", "stack"]);
    let mut row = |names: [&str; 3], ratios: [f64; 3]| {
        let cells = ratios.map(|ratio| (ratio > 1.0).then(|| rounded(ratio)));
        if cells.iter().any(Option::is_some) {
            let cells = cells.map(Option::unwrap_or_default);
            table.row(names.map(String::from).into_iter().chain(cells));
        }
    };
    for &input in host_inputs {
        for peer in HOST_PEERS {
            let times = host
                .per_byte(input, "check")
                .zip(host.per_byte(input, peer));
            if let Some((ours, theirs)) = times {
                row(["host", input, peer], [ours / theirs, 0.0, 0.0]);
            }
        }
    }
    for (board, costs) in [("M3", &boards.m3), ("M0", &boards.m0)] {
        for theirs in costs {
            let Some((image, peer)) = theirs.case.rivalry() else {
                continue;
            };
            let input = &theirs.case.input_name;
            let is_ours = |cost: &&Cost| cost.case.image == image && cost.case.input_name == *input;
            let ours = costs.iter().find(is_ours).expect("a peer has a rival");
            let ratio =
                |figure: fn(&Cost) -> u32| f64::from(figure(ours)) / f64::from(figure(theirs));
            let ratios = [
                ratio(|cost| cost.instructions),
                ratio(|cost| cost.flash),
                ratio(|cost| cost.stack),
            ];
            row([board, input, peer], ratios);
        }
    }
    table
}
