#![no_std]
#![no_main]

bench_firmware::measure_pushes!(json_rfc);
