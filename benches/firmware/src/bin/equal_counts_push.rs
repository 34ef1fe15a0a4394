#![no_std]
#![no_main]

bench_firmware::measure_pushes!(equal_counts_small);
