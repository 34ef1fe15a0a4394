#![no_std]
#![no_main]

bench_firmware::measure!(|_| true);
