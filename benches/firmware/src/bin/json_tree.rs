#![no_std]
#![no_main]

use bench_firmware::{measure, read_tree};

measure!(|input| read_tree(&mut cfg_suite::json::Parser::<256>::new(), input));
