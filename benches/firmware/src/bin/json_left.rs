#![no_std]
#![no_main]

use bench_firmware::{measure, verdict};

measure!(|input| verdict(cfg_suite::json_left::check(input)));
