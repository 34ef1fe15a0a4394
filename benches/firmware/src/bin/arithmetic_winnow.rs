#![no_std]
#![no_main]

bench_firmware::measure!(embedded_peers::winnow::arithmetic);
