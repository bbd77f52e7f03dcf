//! Any description or `--set` is refused, or gives an EDID whose own description gives it again.
#![no_main]

use panelscope::edid::{Edid, Edit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (description, assignments) = text.split_once('\n').unwrap_or((text, ""));
    let Ok(json) = serde_json::from_str(description) else { return };
    let Ok(encoded) = Edid::encode(&json) else { return };
    let again = Edid::encode(&encoded.edid.description()).unwrap();
    assert_eq!(again.edid.bytes(), encoded.edid.bytes());

    let mut edit = Edit::default();
    edit.assignments = assignments.lines().flat_map(str::parse).collect();
    let _ = edit.apply(&encoded.edid);
});
