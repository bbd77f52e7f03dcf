//! What each change bears on.

use panelscope::diff::{self, Impact};
use panelscope::edid::Edid;

use crate::support::*;

/// Audio, HDMI and HDR blocks, then a DisplayID product block.
fn television() -> Vec<u8> {
    let cta = b"\x02\x03\x14\x00\x23\x09\x07\x07\x67\x03\x0C\x00\x10\x00\x00\x2D\xE3\x06\x05\x01";
    let displayid = b"\x70\x13\x0F\x00\x00\x00\x00\x0CAUO\x01\x00\x01\x00\x00\x00\x01\x14\x00";
    with_extensions(sound_edid(), &[cta, displayid])
}

#[test]
fn a_field_has_the_impact_of_its_block_unless_it_declares_its_own() {
    let old = Edid::parse(&television()).unwrap();
    for (offset, byte, impact) in [
        (0x0A, 1, Impact::Identity),
        (0x10, 9, Impact::Unit),
        (0x1B, 1, Impact::Picture),
        (0x39, 1, Impact::Drive),
        (0x42, 1, Impact::Picture),
        (0x5F, b'X', Impact::Identity),
        (0x86, 3, Impact::Features),
        (0x8C, 0x20, Impact::Unit),
        (0x8F, 0x3C, Impact::Drive),
        (0x92, 1, Impact::Picture),
        (0x106, 1, Impact::Identity),
        (0x10D, 2, Impact::Unit),
    ] {
        let new = Edid::parse(&patched(television(), &[(offset, &[byte])])).unwrap();
        let changes = diff::edids(&old, &new, &[]).unwrap().changes;
        let change = changes.iter().find(|change| change.offsets.contains(&offset)).unwrap();
        assert_eq!(change.impact, impact, "{}", change.path);
    }
}

#[test]
fn an_impact_can_be_ignored_and_hides_no_other() {
    let new = patched(sound_edid(), &[(0x0C, &[7]), (0x17, &[100])]);
    let diff = |ignored| {
        run_with(&["diff", "panel:B116XTN02.3-3A", "-", "--json", "--ignore", ignored], &new)
    };
    assert_eq!(column(&diff("picture").exits(1).report()["changes"], "impact"), ["unit"]);
    diff("picture,unit").exits(0);
    diff("pictrue").refuses(&["did you mean picture"]);

    let panels = ["diff", "panel:B133XW01-V7", "panel:B140XW02-V4", "--json", "--ignore", "drive"];
    let impacts = column(&run(&panels).report()["changes"], "impact");
    assert!(impacts.contains(&"picture".into()) && !impacts.contains(&"drive".into()));
}
