use embedded_peers::values::{Fix, angle, seconds};

cfg_runtime::cfg_grammar! {
    /// A GGA sentence that has a fix. The checksum's form is checked, not its value.
    pub grammar typed_gga {
        sentence: Fix -> "$" ['A'..='Z']{2} "GGA," time:six ("." digit+)? ","
            latitude:latitude "," longitude:longitude "," quality:quality "," satellites:satellites ","
            [0x00..=0x29 | 0x2b | 0x2d..=0xff]* "," decimetres:height ",M" [0x00..=0x29 | 0x2b..=0xff]*
            "*" ['0'..='9' | 'A'..='F']{2} "\r\n"
            => { Fix { seconds: seconds(time), latitude, longitude, quality, satellites, decimetres } };
        latitude: i32  -> whole:four "." part:four "," side:['N' | 'S'] => { angle(whole, part, side) };
        longitude: i32 -> whole:five "." part:four "," side:['E' | 'W'] => { angle(whole, part, side) };
        height: i32    -> tenths | "-" size:tenths => { -size };
        tenths: i32    -> metres:metres "." tenth:tenth => { metres * 10 + tenth };
        metres: i32    -> digit{1,5};
        tenth: i32     -> digit;
        quality: u8    -> digit;
        satellites: u8 -> digit{1,2};
        four: u32      -> digit{4};
        five: u32      -> digit{5};
        six: u32       -> digit{6};
        digit          -> ['0'..='9'];
    }
}
