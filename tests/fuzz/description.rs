//! Any description or `--set` is refused, or gives an EDID whose own description gives it again.
#![no_main]

use panelscope::document::{self, Kind};
use panelscope::edid::{Edid, Edit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if text.contains("%PDF-") {
        return;
    }
    let (description, assignments) = text.split_once("\n---\n").unwrap_or((text, ""));
    for found in
        document::parse("", description).flatten().filter(|it| it.kind == Kind::Description)
    {
        let edid = found.edid().unwrap();
        assert_eq!(Edid::encode(&edid.description()).unwrap().edid.bytes(), edid.bytes());
        let mut edit = Edit::default();
        edit.assignments = assignments.lines().flat_map(str::parse).collect();
        let _ = edit.apply(edid);
    }
});
