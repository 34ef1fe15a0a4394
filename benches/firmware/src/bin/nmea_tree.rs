#![no_std]
#![no_main]

use bench_firmware::{measure, read_tree};

measure!(|input| read_tree(&mut cfg_suite::nmea::Parser::<64>::new(), input));
