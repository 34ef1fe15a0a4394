#![no_std]
#![no_main]

bench_firmware::measure_large_trees!(nmea);
