//! `encode --mode`: new EDIDs, and modes added to old ones.

use std::process::Command;

use panelscope::edid::{Edid, Edit};
use panelscope::timing::Mode;
use proptest::prelude::*;
use serde_json::json;

use crate::support::*;

const SMALL: &str = "32 800 840 888 1056 480 493 496 525 +hsync -vsync";
const FAST: &str = "1306.2 3840 3848 3880 3920 2160 2300 2308 2314 +hsync -vsync";
const CTA: &[u8] = &[0x02, 3, 4, 0xF0];

/// Sets of modes, each with the number of blocks that it takes.
const REQUESTS: [(&[&str], usize); 13] = [
    (&[SMALL], 1),
    (&["cvt-rb:480x1920@59.94"], 1),
    (&["cvt:1366x768@47.5", "gtf:1024x768@85"], 1),
    (&["vic:5", "vic:39"], 1),
    (&["100 1920 2000 2260 2400 1080 1083 1088 1120"], 1),
    (&["cvt-rb:1280x720@360"], 1),
    (&["cvt-rb2:1920x1080@240"], 2),
    (&[FAST], 2),
    (&["vic:102", "vic:16"], 2),
    (&["vic:199"], 2),
    (&["vic:201", "vic:199", "vic:97"], 2),
    (&["vic:16", "vic:4", "vic:20"], 2),
    (
        &["vic:16", "vic:4", "vic:19", "vic:31", "vic:32", "vic:33", "vic:34", "vic:97", "vic:118"],
        3,
    ),
];

fn encode(input: Option<&[u8]>, modes: &[&str], flags: &[&str]) -> Run {
    let mut args = [&["encode", "--to", "hex-line"], flags].concat();
    args.extend(modes.iter().flat_map(|mode| ["--mode", mode]).chain(input.map(|_| "-")));
    run_with(&args, input.unwrap_or_default())
}

#[track_caller]
fn edid_of(run: Run) -> Edid {
    Edid::parse(&hex::decode(run.exits(0).stdout.trim()).unwrap()).unwrap()
}

/// The block that offers `mode`, to within the rounding of its clock.
fn block_of(edid: &Edid, mode: &Mode) -> Option<usize> {
    let is_it = |found: Mode| {
        (found.h, found.v, found.v_total()) == (mode.h, mode.v, mode.v_total())
            && found.pixel_clock_khz.abs_diff(mode.pixel_clock_khz) <= 5
    };
    edid.modes().iter().find(|listed| is_it(listed.mode)).map(|listed| listed.block)
}

#[test]
fn a_new_edid_offers_its_modes_and_has_no_warning() {
    for (modes, blocks) in REQUESTS {
        let edid = edid_of(encode(None, modes, &[]));
        assert_eq!(edid.bytes().len(), blocks * 128, "{modes:?}");
        for mode in modes {
            assert!(block_of(&edid, &mode.parse().unwrap()).is_some(), "{mode} of {modes:?}");
        }
        run_with(&["check", "--strict"], edid.bytes()).exits(0);
    }
}

#[test]
#[ignore = "needs edid-decode"]
fn edid_decode_passes_a_new_edid() {
    let scratch = Scratch::new();
    for (modes, _) in REQUESTS {
        for flags in [&[][..], &["--size", "597x336", "--name", "Bench panel"]] {
            let file = scratch.file("edid", edid_of(encode(None, modes, flags)).bytes());
            let checked = Command::new("edid-decode").args(["--check", &file]).output().unwrap();
            let report = String::from_utf8_lossy(&checked.stdout);
            assert!(report.contains("EDID conformity: PASS"), "{modes:?}: {report}");
        }
    }
}

#[test]
fn name_size_and_ranges_are_stored() {
    let flags = ["--name", "Bench panel", "--size", "154x86"];
    let edid = edid_of(encode(None, &[SMALL, "vic:4"], &flags));
    let summary = edid.summary();
    assert_eq!(summary.name.as_deref(), Some("Bench panel"));
    assert_eq!((summary.width_mm, summary.height_mm), (Some(154), Some(86)));
    let limits = json!({
        "type": "range_limits", "min_refresh_hz": 57, "max_refresh_hz": 60,
        "min_line_rate_khz": 30, "max_line_rate_khz": 45, "max_pixel_clock_mhz": 80,
        "formula": { "type": "limits_only" },
    });
    assert_eq!(edid.description()["base"]["descriptors"][2], limits);
}

#[test]
fn the_base_block_stands_in_for_a_mode_that_it_cannot_hold() {
    for (modes, stand_in) in [
        (&[FAST][..], "3840x2160 at 60 Hz"),
        (&["cvt-rb2:1920x1080@240"], "1920x1080 at 240 Hz"),
        (&["vic:199"], "3840x2160 at 59.997 Hz"),
        (&[FAST, "vic:4"], "1280x720 at 60 Hz"),
    ] {
        let run = encode(None, modes, &[]);
        assert!(run.remarks().contains(stand_in), "{}", run.stderr);
        let listed = edid_of(run).modes();
        assert_eq!(listed[0].mode.to_string(), stand_in);
        assert!(listed[1].preferred && Ok(listed[1].mode) == modes[0].parse());
    }
}

#[test]
fn what_changes_on_the_way_is_said() {
    for (modes, phrase) in [
        (&["vic:1"][..], "25175 is stored as 25180"),
        (&["9 480 482 523 525 272 274 284 286"], "below 10 MHz"),
        (&["vic:16", "vic:4", "vic:4"], "is there already"),
        (&["12 800 840 888 1056 60 73 76 190"], "timing-too-small"),
        (&["vic:97"], "needs an HDMI Forum block"),
    ] {
        let run = encode(None, modes, &[]).exits(0);
        assert!(run.remarks().contains(phrase), "{}", run.stderr);
    }
    assert_eq!(encode(None, &["vic:16"], &[]).stderr, "");
}

#[test]
fn what_cannot_be_stored_refuses_with_the_reason() {
    for (mode, flags, phrase) in [
        ("69.3 1366 1404 1682 1436 768 771 777 803", &[][..], "back porch is -246"),
        ("900 5000 5000 5260 5400 1080 1083 1088 1120", &[], "h_front: 0 does not fit"),
        ("74.25 1920 2008 2052 2200 1080 1084 1094 1126 interlace", &[], "odd number of lines"),
        (SMALL, &["--name", "14 characters!"], "at most 13"),
        (SMALL, &["--name", "Écran"], "printable ASCII"),
        (SMALL, &["--size", "3000x100"], "1 to 2554 mm"),
        (SMALL, &["--size", "15.6"], "such as 344x194"),
    ] {
        encode(None, &[mode], flags).refuses(&[phrase]);
    }
}

#[test]
fn too_many_modes_are_refused() {
    encode(None, &[SMALL; 101], &[]).refuses(&["101 modes", "limit is 100"]);
}

#[test]
fn a_free_descriptor_is_used_and_timings_stay_first() {
    let dummy = [&[0, 0, 0, 0x10][..], &[0; 14]].concat();
    let old = patched(sound_edid(), &[(0x6C, &dummy)]);
    let new = edid_of(encode(Some(&old), &[SMALL], &[]));
    assert_eq!(block_of(&new, &SMALL.parse().unwrap()), Some(0));
    assert_eq!((&new.bytes()[..0x48], &new.bytes()[0x5A..0x7E]), (&old[..0x48], &old[0x48..0x6C]));
}

#[test]
fn room_in_a_cta_block_is_used_and_nothing_else_changes() {
    let old = with_extensions(sound_edid(), &[CTA]);
    let new = edid_of(encode(Some(&old), &[SMALL], &[]));
    assert_eq!(new.bytes(), patched(old, &[(132, &new.bytes()[132..150])]));
    assert_eq!(block_of(&new, &SMALL.parse().unwrap()), Some(1));
}

#[test]
fn a_new_block_is_of_the_kind_that_suits_the_edid() {
    let full_cta = [CTA, &sound_edid()[0x36..0x48].repeat(6)].concat();
    for (extensions, mode, tag) in
        [(&[][..], SMALL, 0x70), (&[&full_cta[..]], SMALL, 0x02), (&[CTA], FAST, 0x70)]
    {
        let old = with_extensions(sound_edid(), extensions);
        let new = edid_of(encode(Some(&old), &[mode], &[]));
        assert_eq!(new.bytes()[..old.len()], patched(old.clone(), &[(126, &[old[126] + 1])]));
        assert_eq!(new.bytes()[old.len()], tag);
        let mut preferred = new.modes().into_iter().filter(|listed| listed.preferred);
        assert!(preferred.all(|listed| listed.mode.h.active == 1366));
    }
}

#[test]
fn whatever_counts_blocks_counts_the_new_one() {
    let overridden = with_extensions(sound_edid(), &[&[0x02, 3, 7, 0, 0xE2, 0x78, 1]]);
    let new = edid_of(encode(Some(&overridden), &[FAST], &[]));
    assert_eq!((new.bytes()[126], new.bytes()[128 + 6]), (1, 2));

    let mapped = with_extensions(sound_edid(), &[&[0xF0, 0x02], CTA]);
    let new = edid_of(encode(Some(&mapped), &[FAST], &[]));
    assert_eq!((new.bytes()[126], &new.bytes()[128..132]), (3, &[0xF0, 0x02, 0x70, 0][..]));

    let cut_short = patched(sound_edid(), &[(126, &[1])]);
    encode(Some(&cut_short), &[FAST], &[]).refuses(&["count of extensions is 1 and it holds 0"]);
}

#[test]
fn range_limits_widen_as_far_as_their_version_allows() {
    let limits = b"\0\0\0\xFD\0\x3A\x3E\x2F\x31\x08\x01\n      ";
    for (revision, expected, is_short) in
        [(4, [0x08, 58, 144, 47, 79, 131], false), (3, [0, 58, 144, 47, 255, 131], true)]
    {
        let old = patched(sound_edid(), &[(0x13, &[revision]), (0x48, limits)]);
        let run = encode(Some(&old), &[FAST], &[]);
        assert_eq!(run.remarks().contains("cannot reach"), is_short);
        assert_eq!(edid_of(run).bytes()[0x4C..0x52], expected);
    }
}

#[test]
fn a_stray_flag_does_not_raise_the_least_line_rate() {
    let old = patched(sound_edid(), &[(0x48, b"\0\0\0\xFD\x04\x3A\x3E\x2F\x31\x08\x01\n      ")]);
    let limits = &edid_of(encode(Some(&old), &[FAST], &[])).description()["base"]["descriptors"][1];
    assert_eq!([&limits["min_line_rate_khz"], &limits["max_line_rate_khz"]], [47, 334]);
}

#[test]
fn a_faulty_timing_is_not_repeated_as_the_preferred_one() {
    let run = encode(Some(&printed_edid("B116XTN02.3-296KC")), &[SMALL], &[]);
    assert!(run.remarks().contains("is marked as preferred"), "{}", run.stderr);
    let added = edid_of(run).modes().into_iter().filter(|listed| listed.block == 1);
    assert_eq!(added.map(|listed| listed.mode).collect::<Vec<_>>(), [SMALL.parse().unwrap()]);
}

#[test]
fn a_dump_is_renamed_only_where_there_is_room() {
    let old = edid_of(encode(None, &[SMALL], &[]));
    let new = edid_of(encode(Some(old.bytes()), &[], &["--name", "New"]));
    assert_eq!(new.bytes(), patched(old.bytes().into(), &[(0x5F, b"New\n    ")]));
    encode(Some(&sound_edid()), &[], &["--name", "New"]).refuses(&["all four descriptors"]);
}

#[test]
fn a_panel_without_an_edid_gets_one_that_suits_it() {
    let scratch = Scratch::new();
    let table = "name = 'A long name for a panel'\n[optical]\nbits_per_color = 6
        [mechanical]\nactive_width_mm = 154.08\nactive_height_mm = 85.92
        [timing]\nh_active = 800\nv_active = 480\n";
    let limits = "pixel_clock_mhz = { min = 26.4, typ = 33.3, max = 46.8 }
        h_total = { min = 862, typ = 1056, max = 1200 }\nv_total.typ = 525";
    let panel = scratch.file("panel", format!("{table}{limits}"));
    let edid = edid_of(encode(None, &[], &[&panel]));
    let summary = edid.summary();
    assert_eq!(summary.name.as_deref(), Some("A long name f"));
    assert_eq!((summary.width_mm, summary.bits_per_color), (Some(154), Some(6)));
    assert_eq!(edid.modes()[0].mode.pixel_clock_khz, 33_300);
    run_with(&["check", "--strict", "--panel", &panel], edid.bytes()).exits(0);
    run(&["encode", &scratch.file("bare", table)]).refuses(&["no mode follows"]);
}

/// The four numbers that a modeline has for one direction.
fn axis() -> impl Strategy<Value = String> {
    (3..9000, 1..1200, 1..80, 0..3000).prop_map(|(active, front, sync, back)| {
        let sync_end = active + front + sync;
        format!("{active} {} {sync_end} {}", active + front, sync_end + back)
    })
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn any_progressive_mode_is_built_and_added(khz in 10..6_000_000u32, h in axis(), v in axis()) {
        let mut edit = Edit::default();
        edit.modes.push(format!("{} {h} {v} +hsync", f64::from(khz) / 1000.0).parse().unwrap());
        let old = Edid::parse(&with_extensions(sound_edid(), &[CTA])).unwrap();
        for edited in [edit.build(), edit.apply(&old)] {
            prop_assert!(block_of(&edited.unwrap().edid, &edit.modes[0]).is_some());
        }
    }
}
