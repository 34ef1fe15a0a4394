//! Times the library and its peers on the host. A benchmark is named `input/parser`.

mod trees;
mod typed;
mod validation;

use cfg_benches::agreement::Entrant;
use criterion::{Criterion, SamplingMode, Throughput};
use std::hint::black_box;
use std::time::Duration;

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(20))
        .measurement_time(Duration::from_millis(60))
        .sample_size(10)
        .nresamples(1001)
        .configure_from_args();
    validation::json(&mut criterion);
    validation::lines(&mut criterion);
    validation::ambiguous(&mut criterion);
    trees::build(&mut criterion);
    typed::values(&mut criterion);
}

/// Times each entrant on an input that all of them must accept.
fn race(criterion: &mut Criterion, name: &str, input: &[u8], entrants: &[Entrant]) {
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(input.len() as u64));
    group.sampling_mode(SamplingMode::Flat);
    for &(parser, accepts) in entrants {
        group.bench_function(parser, |bencher| {
            bencher.iter(|| assert!(accepts(black_box(input)), "{parser} rejects {name}"));
        });
    }
}
