//! Any file gives dumps that can be verified, or an error.
#![no_main]

use panelscope::edid::Edid;
use panelscope::{check, dump};

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    let Ok(dumps) = dump::find(content) else { return };
    assert!(!dumps.is_empty());
    for dump in dumps {
        check::verify(&dump, &Edid::parse(dump.edid_bytes()).unwrap());
    }
});
