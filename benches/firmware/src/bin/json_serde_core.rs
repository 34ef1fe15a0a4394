#![no_std]
#![no_main]

bench_firmware::measure!(embedded_peers::serde_json_core::json);
