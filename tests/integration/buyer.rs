//! What the summary tells a buyer.

use panelscope::edid::{Edid, Summary};

use crate::cta::{FLAGS, cta_block, unhex};
use crate::links::television;
use crate::support::*;

const SCREEN_CM: usize = 0x15;

fn summary(bytes: &[u8]) -> Summary {
    Edid::parse(bytes).unwrap().summary()
}

fn shown(bytes: &[u8]) -> String {
    let table = run_with(&["decode", "-", "--summary"], bytes).exits(0).stdout;
    Vec::from_iter(table.split_whitespace()).join(" ")
}

#[test]
fn a_panel_gives_its_density_and_its_lanes() {
    let panel = patched(sound_edid(), &[(0x14, &[0x95])]);
    assert_eq!(summary(&panel).pixels_per_inch, Some(136));
    assert!(
        shown(&panel).contains("1 lane at 2.7 Gbit/s, or 2 lanes at 1.62"),
        "{}",
        shown(&panel)
    );
}

#[test]
fn the_fastest_and_the_largest_mode_come_from_any_block() {
    let edid = with_extensions(sound_edid(), &[&cta_block(FLAGS, &unhex("43 04 3f 5f"))]);
    assert_eq!(summary(&edid).max_refresh_hz, Some(120.0));
    assert!(
        shown(&edid)
            .contains("Largest mode 3840x2160 at 30 Hz, 297 MHz Fastest mode 1920x1080 at 120")
    );
}

#[test]
fn primaries_that_are_not_filled_in_cover_nothing_known() {
    assert_eq!(summary(&patched(sound_edid(), &[(0x19, &[0; 10])])).srgb_coverage_percent, None);
    let srgb = summary(&patched(sound_edid(), &[(0x19, &unhex("ee91a3544c99260f5054"))]));
    assert_eq!((srgb.srgb_coverage_percent, srgb.dci_p3_coverage_percent), (Some(100), Some(74)));
}

#[test]
fn a_placeholder_gives_no_diagonal_and_says_why() {
    for screen_cm in [[16, 10], [160, 100], [4, 3]] {
        let edid = patched(television(0), &[(SCREEN_CM, &screen_cm)]);
        assert_eq!((summary(&edid).diagonal_inches, summary(&edid).pixels_per_inch), (None, None));
        assert!(shown(&edid).contains("is a placeholder"));
    }
    let bare_panel = patched(sound_edid(), &[(SCREEN_CM, &[16, 9])]);
    assert_eq!(summary(&bare_panel).diagonal_inches, Some(7.2));
}

#[test]
fn the_sdr_curve_alone_is_no_hdr() {
    let with = |curves: &str| {
        shown(&with_extensions(
            sound_edid(),
            &[&cta_block(FLAGS, &unhex(&format!("e4 06 {curves} 01 60")))],
        ))
    };
    assert!(with("01").contains("HDR none") && with("05").contains("HDR PQ (ST 2084), up to 400"));
}

#[test]
fn linux_drops_any_other_version_than_1() {
    let run = run_with(&["check", "--json"], patched(sound_edid(), &[(0x12, &[0])])).exits(1);
    assert_eq!(entry(&run.report()["findings"], "rule", "version-unknown")["severity"], "error");
}
