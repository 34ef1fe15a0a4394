include!(concat!(env!("OUT_DIR"), "/json_bytes_hidden.rs"));
