#![no_std]
#![no_main]

bench_firmware::measure!(bench_firmware::read_tree::<cfg_suite::nmea::Grammar, 64>);
