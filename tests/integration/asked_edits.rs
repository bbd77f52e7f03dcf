//! Edits of laptops' and televisions' EDIDs that leave little room to move.

use panelscope::edid::{Edid, Edit, EditError, Feature, Origin, Remark};
use panelscope::timing::{Mode, vic};

use crate::cta::{FLAGS, cta_block, unhex};
use crate::displayid::{block, section};
use crate::support::*;

fn edited(bytes: &[u8], options: &str) -> Edid {
    let words = ["encode", "-", "--to", "hex-line"].into_iter().chain(options.split(' '));
    Edid::parse(&unhex(run_with(&Vec::from_iter(words), bytes).exits(0).stdout.trim())).unwrap()
}

fn modes(edid: &Edid) -> Vec<Mode> {
    edid.modes().iter().map(|listed| listed.mode).collect()
}

#[test]
fn a_rate_is_added_with_the_panels_own_blanking() {
    let [own, .., new] = modes(&edited(&sound_edid(), "--mode 1366x768@48"))[..] else { panic!() };
    assert_eq!((new.h, new.v, new.pixel_clock_khz), (own.h, own.v, 60_980));
    assert_eq!(edited(&sound_edid(), "--mode 1366x768@60").bytes(), sound_edid());
    for choice in ["1280x720@60", "1366x768"] {
        run_with(&["encode", "-", "--mode", choice], sound_edid())
            .refuses(&["give a whole timing"]);
    }
}

/// The panel's 1366x768 again, at a clock that is given as DisplayID of `version` counts it.
fn laptop(version: u8, clock: &str) -> Vec<u8> {
    let tag = if version < 0x20 { 0x03 } else { 0x22 };
    let timing = block(tag, 0, &format!("{clock} 04 5505 e100 2500 1500 ff02 1d00 0200 0500"));
    with_extensions(sound_edid(), &[&section(version, 2, &timing)])
}

#[test]
fn the_size_survives_when_the_mode_that_is_left_is_in_displayid() {
    let size = |edid: &Edid| (edid.summary().width_mm, edid.summary().height_mm);
    for (version, clock, block) in [(0x13, "983a00", 0), (0x13, "701101", 1), (0x20, "60ae0a", 1)] {
        let old = Edid::parse(&laptop(version, clock)).unwrap();
        let mut edit = Edit::default();
        edit.remove_modes.push("1366x768@60".parse().unwrap());
        let new = edit.apply(&old).unwrap();
        let first = &new.edid.modes()[0];
        assert_eq!((first.mode, first.block, first.preferred), (modes(&old)[1], block, true));
        assert_eq!(size(&new.edid), size(&old), "{clock}");
        assert_eq!(new.remarks.contains(&Remark::NoBaseTiming), block == 1);
    }
}

#[test]
fn a_full_television_prefers_a_vic_though_its_420_map_cannot_grow() {
    // The eighth VIC is marked, and vendors' blocks fill all the rest.
    let vendor = |length: usize| format!("{:02x}{}", 0x60 + length, "11".repeat(length));
    let blocks =
        ["49 01 02 03 04 05 13 14 61 10 e2 0f 80".into(), vendor(31).repeat(3), vendor(13)];
    let mut base = patched(sound_edid(), &[(0x13, &[3]), (0x14, &[0x80])]);
    base = patched(base, &[(0x48, b"\0\0\0\x10\0\0\0\0\0\0\0\0\0\0\0\0\0\0")]);
    let old = with_extensions(base, &[&cta_block(FLAGS, &unhex(&blocks.concat()))]);
    let new = edited(&old, "--prefer vic:16");
    assert_eq!((new.bytes().len(), new.modes()[0].defined_by()), (256, Origin::Detailed(1)));
    assert_eq!(Some(modes(&new)[0]), vic(16));
    assert!(modes(&Edid::parse(&old).unwrap()).iter().all(|mode| modes(&new).contains(mode)));
}

#[test]
fn hdr_is_lifted_out_of_displayid_and_nothing_else_changes() {
    let wrapped = block(0x81, 0, "e6 06 05 01 60 50 10");
    let interface = block(0x26, 0, "06 00 00 00 00 00 40 00 00");
    for (stated, hdr) in [(wrapped, "e6060501605010"), (interface, "e3060501")] {
        let old = with_extensions(sound_edid(), &[&section(0x20, 2, &stated)]);
        let scratch = Scratch::new();
        for options in
            ["--add hdr".into(), format!("--copy hdr --from {}", scratch.file("same", &old))]
        {
            let new = edited(&old, &options);
            let (kept, cta) = new.bytes().split_at(256);
            assert_eq!((&kept[..126], &kept[128..]), (&old[..126], &old[128..]));
            assert!(hex::encode(&cta[4..]).starts_with(&format!("e3058000{hdr}00")), "{cta:x?}");
        }
    }
}

#[test]
fn an_edit_whose_result_lacks_what_was_asked_for_is_refused() {
    // A new EDID has its features added before any is taken out.
    let mut edit = Edit::default();
    edit.modes.push(vic(16).unwrap());
    edit.add.push(Feature::Audio);
    edit.remove.push(Feature::Audio);
    let refusal = edit.build().unwrap_err();
    assert!(matches!(refusal, EditError::NotAchieved { .. }), "{refusal}");
    assert!(refusal.to_string().contains("would have no audio"));
}
