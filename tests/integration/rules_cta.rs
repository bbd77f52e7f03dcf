//! The CTA-861 and HDMI rules. Each case has one defect, and must give one finding.

use panelscope::check::{self, Finding};
use panelscope::dump;
use panelscope::edid::Edid;

use crate::cta::{FLAGS, cta_block, unhex};
use crate::support::*;

const CAPABILITY: &str = "e2 00 ca";
const HDMI: &str = "65 030c00 1000";

/// EDID 1.3 with sRGB as its default, 640x480 at 60 Hz, and one timing of 1366x768.
fn base() -> Vec<u8> {
    patched(sound_edid(), &[(0x13, &[3, 0x80]), (0x18, &[0x0E]), (0x23, &[0x20])])
}

fn inspect(bytes: &[u8]) -> Vec<Finding> {
    check::inspect(&dump::find(bytes).unwrap()[0], &Edid::parse(bytes).unwrap(), None)
}

/// Asserts that the extensions bring these findings, beyond those of the base block alone.
#[track_caller]
fn assert_adds(base: Vec<u8>, extensions: &[&[u8]], expected: &[&str]) {
    let known: Vec<_> = inspect(&base).iter().map(|finding| finding.rule).collect();
    let mut found = inspect(&with_extensions(base, extensions));
    found.retain(|finding| !known.contains(&finding.rule));
    let rules: Vec<_> = found.iter().map(|finding| finding.rule).collect();
    assert_eq!(rules, expected, "{found:#?}");
}

fn block(flags: u8, data_blocks: &str) -> Vec<u8> {
    cta_block(flags, &unhex(&data_blocks.replace("HDMI", HDMI)))
}

/// A rule, data blocks that break it, and the same blocks mended. A capability block follows them.
#[rustfmt::skip]
const DATA_BLOCK_CASES: &[(&str, &str, &str)] = &[
    ("cta-block-too-short", "81 01", "83 010000"),
    ("cta-block-too-short", "64 030c00 10", "HDMI"),
    ("cta-block-too-short", "e0", "e1 0f"),
    ("hdmi-part-missing", "68 030c00 1000 00 00 20", "6a 030c00 1000 00 00 20 00 00"),
    ("hdmi-part-missing", "6a 030c00 1000 00 00 20 00 20", "6a 030c00 1000 00 00 20 00 00"),
    ("cta-block-empty", "40", "41 10"),
    ("cta-block-length-wrong", "24 090707 00", "23 090707"),
    ("cta-block-length-wrong", "a3 010203", "a7 01020304050607"),
    ("cta-block-unknown", "00 00 00", ""),
    ("cta-block-unknown", "e2 3b 00", "e2 0d 10"),
    ("cta-block-repeated", "e1 0f 41 10 e2 0f 01", "41 10 e2 0f 01"),
    ("cta-block-reserved-bits", "e3 05 00 02", "e3 05 00 01"),
    ("cta-vendor-oui-zero", "63 000000", "63 563412"),
    ("vic-unknown", "42 dc f0", "43 db 00 00"),
    ("vic-repeated", "42 10 04 42 04 10", "41 10 41 04"),
    ("ycbcr-420-only-contradicted", "41 61 e2 0e 61", "41 60 e2 0e 61"),
    ("ycbcr-420-map-empty", "41 61 e2 0f 00", "41 61 e1 0f"),
    ("ycbcr-420-map-past-end", "41 61 e2 0f 02", "42 60 61 e2 0f 02"),
    ("rid-unknown", "c2 00 1d", "c2 00 1c"),
    ("rid-format-has-vic", "c2 00 04", "c2 00 07"),
    ("native-sizes-differ", "41 90", "41 10"),
    ("native-interlaced-sizes-differ", "42 85 86", "42 85 94"),
    ("format-reference-dangling", "e2 0d 82", "e2 0d 81"),
    ("format-reference-dangling", "c2 00 07 e2 08 a5", "c2 00 07 e2 08 a6"),
    ("native-size-zero", "e7 08 81 81 000f 0000", "e7 08 81 81 000f 0008"),
    ("cta-timing-revision-wrong", "e3 23 00 52", "e3 23 01 52"),
    ("cta-timing-codes-not-dmt", "e3 23 41 10", "e3 23 01 10"),
    ("hdr-transfer-function-unknown", "e3 06 15 01", "e3 06 0d 01"),
    ("hdr-average-above-peak", "e5 06 05 01 60 61", "e5 06 05 01 00 61"),
    ("audio-format-unknown", "26 000000 000000", "23 090707"),
    ("audio-format-unknown", "23 790708", "23 790738"),
    ("audio-reserved-bits", "23 098707", "23 79876f"),
    ("room-configuration-contradicted", "e5 13 60 010000", "e5 13 40 010000"),
    ("room-configuration-contradicted", "e5 13 61 010000 e3 14 2000", "e5 13 60 010000 e3 14 2000"),
    ("speaker-channel-repeated", "e5 13 61 010000 e5 14 2000 2001", "e5 13 61 010000 e5 14 2000 2101"),
    ("speaker-unknown", "e5 13 60 010000 e3 14 201c", "e5 13 60 010000 e3 14 201f"),
    ("hdmi-address-invalid", "65 030c00 1010", "65 030c00 1100"),
    ("hdmi-clock-above-340", "67 030c00 1000 00 45", "67 030c00 1000 00 44"),
    ("hdmi-mode-above-tmds-limit", "41 61 67 030c00 1000 00 3c", "e2 0e 61 67 030c00 1000 00 3c"),
    ("hdmi-mode-above-tmds-limit", "41 76 HDMI 67 d85dc4 01 78 80 00", "41 76 HDMI 67 d85dc4 01 78 80 50"),
    ("hdmi-latency-invalid", "6a 030c00 1000 0000 80 fc 00", "6a 030c00 1000 0000 80 fb ff"),
    ("hdmi-audio-late", "6a 030c00 1000 0000 80 01 0c", "6a 030c00 1000 0000 80 01 0b"),
    ("hdmi-vic-unknown", "41 62 6b 030c00 1000 0000 20 00 20 05", "41 62 6b 030c00 1000 0000 20 00 20 04"),
    ("hdmi-vic-without-cta-vic", "41 5e 6b 030c00 1000 0000 20 00 20 01", "41 5f 6b 030c00 1000 0000 20 00 20 01"),
    ("hdmi-3d-structure-unknown", "41 10 6b 030c00 1000 0000 20 80 01 07", "41 10 6b 030c00 1000 0000 20 80 01 06"),
    ("hdmi-3d-subsampling-unknown", "41 10 6c 030c00 1000 0000 20 80 02 08 20", "41 10 6c 030c00 1000 0000 20 80 02 08 10"),
    ("hdmi-3d-index-past-end", "41 10 6e 030c00 1000 0000 20 c0 04 0001 0002", "41 10 6e 030c00 1000 0000 20 c0 04 0001 0001"),
    ("hdmi-forum-block-misplaced", "67 d85dc4 01 78 80 00 HDMI", "HDMI 67 d85dc4 01 78 80 00"),
    ("hdmi-forum-rate-invalid", "HDMI 67 d85dc4 01 44 80 00", "HDMI 67 d85dc4 01 00 80 00"),
    ("hdmi-frl-unknown", "HDMI 67 d85dc4 01 78 80 f0", "HDMI 67 d85dc4 01 78 80 60"),
    ("hdmi-frl-without-tmds", "HDMI 67 d85dc4 01 5a 80 20", "HDMI 67 d85dc4 01 5a 80 10"),
    ("hdmi-uhd-vic-flag-wrong", "HDMI 67 d85dc4 01 78 80 08", "HDMI 67 d85dc4 01 78 80 00"),
    ("hdmi-uhd-vic-flag-wrong", "41 5f 6b 030c00 1000 0000 20 00 20 01 67 d85dc4 01 78 80 00", "41 5f 6b 030c00 1000 0000 20 00 20 01 67 d85dc4 01 78 80 08"),
    ("hdmi-vrr-range-invalid", "HDMI 6a d85dc4 01 78 80 00 00 30 63", "HDMI 6a d85dc4 01 78 80 00 00 30 64"),
    ("hdmi-vrr-range-invalid", "HDMI ea 79 0000 01 78 80 00 00 31 00", "HDMI ea 79 0000 01 78 80 00 00 30 00"),
    ("hdmi-cinema-vrr-obsolete", "HDMI 68 d85dc4 01 78 80 00 10", "HDMI 68 d85dc4 01 78 80 00 40"),
    ("hdmi-override-misplaced", "41 10 e2 78 01", "e2 78 01 41 10"),
];

#[test]
fn defects_of_data_blocks_are_found_and_their_mends_are_not() {
    for (rule, broken, mended) in DATA_BLOCK_CASES {
        assert_adds(base(), &[&block(FLAGS, &format!("{broken} {CAPABILITY}"))], &[rule]);
        assert_adds(base(), &[&block(FLAGS, &format!("{mended} {CAPABILITY}"))], &[]);
    }
}

/// Byte 3 of the header, and all the data blocks.
type Content = (u8, &'static str);

#[rustfmt::skip]
const HEADER_CASES: &[(&str, Content, Content)] = &[
    ("video-capability-missing", (FLAGS, ""), (FLAGS, CAPABILITY)),
    ("rgb-range-not-selectable", (FLAGS, "e2 00 8a"), (FLAGS, CAPABILITY)),
    ("ycbcr-range-not-selectable", (FLAGS, "e2 00 4a"), (0xC1, "e2 00 4a")),
    ("underscan-contradicted", (0x71, CAPABILITY), (FLAGS, CAPABILITY)),
    ("underscan-contradicted", (FLAGS, "e2 00 c6"), (FLAGS, "e2 00 ce")),
    ("it-formats-overscanned", (0x71, "e2 00 ce"), (FLAGS, "e2 00 ce")),
    ("basic-audio-clear", (0xB1, "e2 00 ca 23 090707 83 010000"), (0xB1, CAPABILITY)),
    ("native-count-too-high", (0xF2, CAPABILITY), (0xF0, CAPABILITY)),
    ("native-only-interlaced", (0xF0, "e2 00 ca 41 85"), (0xF0, "e2 00 ca 42 85 90")),
    ("native-below-preferred", (0xF0, "e2 00 ca 41 84"), (0xF0, "e2 00 ca 41 90")),
];

#[test]
fn the_header_and_the_data_blocks_must_agree() {
    for (rule, broken, mended) in HEADER_CASES {
        assert_adds(base(), &[&block(broken.0, broken.1)], &[rule]);
        assert_adds(base(), &[&block(mended.0, mended.1)], &[]);
    }
}

#[test]
fn the_frame_of_each_block_is_judged() {
    let first = block(FLAGS, CAPABILITY);
    // With three blocks, EDID 1.3 needs a block map.
    let assert_second = |second: &str, expected: &[&str]| {
        assert_adds(base(), &[&[0xF0, 2, 2], &first, &unhex(second)], expected);
    };
    for (rule, broken, mended) in [
        ("cta-revision-unknown", "02 04 04 f1", "02 03 04 f1"),
        ("cta-revision-obsolete", "02 02 04 f1", "02 01 04 00"),
        ("cta-offset-invalid", "02 03 80 f1", "02 03 00 f1"),
        ("cta-flags-need-revision-2", "02 01 04 f1", "02 01 04 00"),
        ("cta-data-needs-revision-3", "02 01 06 00 41 10", "02 03 06 f1 41 10"),
        ("cta-flags-differ", "02 03 04 b1", "02 03 04 f1"),
        ("extension-padding-nonzero", "02 03 00 f1 00 01", "02 03 00 f1 00 00"),
    ] {
        assert_second(broken, &[rule]);
        assert_second(mended, &[]);
    }
}

#[test]
fn the_base_block_must_agree() {
    for (rule, (offset, value), broken, mended) in [
        ("cta-640x480-missing", (0x23, 0x00), "41 10", "41 01"),
        ("hdmi-needs-edid-1-3", (0x13, 4), "HDMI", ""),
        ("colorimetry-lacks-srgb", (0x18, 0x0A), "e3 05 00 00", "e3 05 00 20"),
    ] {
        let base = || patched(base(), &[(offset, &[value])]);
        assert_adds(base(), &[&block(FLAGS, &format!("{broken} {CAPABILITY}"))], &[rule]);
        assert_adds(base(), &[&block(FLAGS, &format!("{mended} {CAPABILITY}"))], &[]);
    }
}

#[test]
fn the_forum_block_may_not_lower_the_rate() {
    let lowered = block(FLAGS, "67 030c00 1000 00 3c 67 d85dc4 01 2d 80 00 e2 00 ca");
    assert_adds(base(), &[&lowered], &["hdmi-forum-rate-invalid", "hdmi-forum-rate-below-hdmi"]);
}

#[test]
fn hdmi_says_which_block_comes_first_and_who_counts_them() {
    let fires = |rule, bytes: &[u8]| inspect(bytes).iter().any(|finding| finding.rule == rule);
    let (hdmi, other) = (block(FLAGS, "HDMI"), [0xFF]);
    assert!(fires("hdmi-cta-not-first", &with_extensions(base(), &[&other, &hdmi])));
    assert!(!fires("hdmi-cta-not-first", &with_extensions(base(), &[&hdmi, &other])));

    let overridden = with_extensions(base(), &[&block(FLAGS, "e2 78 02"), &other]);
    assert!(fires("hdmi-override-base-count-wrong", &overridden));
    assert!(!fires("hdmi-override-base-count-wrong", &patched(overridden, &[(126, &[1])])));
}

#[test]
fn displayid_may_repeat_a_block_but_not_overrun() {
    let rules_with = |inside: &str| {
        let inside = unhex(inside);
        let length = inside.len() as u8;
        let displayid = [&[0x70, 0x20, length + 3, 0, 0, 0x81, 0, length], &inside[..]].concat();
        let found = inspect(&with_extensions(base(), &[&block(FLAGS, CAPABILITY), &displayid]));
        found.iter().map(|finding| finding.rule).collect::<Vec<_>>()
    };
    assert!(!rules_with(CAPABILITY).contains(&"cta-block-repeated"));
    assert!(rules_with(&CAPABILITY.repeat(2)).contains(&"cta-block-repeated"));
    assert_eq!(
        rules_with("e3 05 00").iter().filter(|rule| **rule == "data-block-overrun").count(),
        1
    );
}
