include!(concat!(env!("OUT_DIR"), "/sip.rs"));
