//! Any blocks come back byte for byte, through JSON.
#![no_main]

use panelscope::edid::Edid;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &data[..data.len() / 128 * 128];
    let Ok(edid) = Edid::parse(bytes) else { return };
    let json = serde_json::from_str(&edid.description().to_string()).unwrap();
    let encoded = Edid::encode(&json).unwrap();
    assert_eq!(encoded.edid.bytes(), bytes);
    assert_eq!(encoded.roundings, []);
});
