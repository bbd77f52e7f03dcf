//! The answers of the summary that take more than one block, or more than one field.

use panelscope::edid::{AudioCoding, ColorFormat, Edid, Origin, Summary};

use crate::cta::{FLAGS, cta_block, unhex};
use crate::displayid::{TILES, block, section};
use crate::support::*;

/// Type I timings without their byte of flags, which goes between the two parts.
const UHD_60: [&str; 2] = ["4cd000", "ff0e9f002f801f00 6f083d0002000400"];
const UHD_120: [&str; 2] = ["99a001", "ff0e9f002f801f00 6f083d0002000400"];
const TILE_60: [&str; 2] = ["c4bc00", "ff099f002f801f00 3f0b510002000900"];
const VGA_100: [&str; 2] = ["671000", "7f029f000f005f00 df012c0009000100"];
const PREFERRED: u8 = 0x84;
const OFFERED: u8 = 0x04;

/// Range limits of 40 to 144 Hz that give no formula.
const LIMITS_ONLY: &str = "000000fd00 28 90 1e a0 3c 01 0a202020202020";
const SECOND_DESCRIPTOR: usize = 0x48;
const INPUT: usize = 0x14;
const FEATURES: usize = 0x18;

fn type_i(timings: &[([&str; 2], u8)]) -> Vec<u8> {
    let spelt = timings.iter().map(|([clock, axes], flags)| format!("{clock}{flags:02x}{axes}"));
    block(0x03, 0, &spelt.collect::<String>())
}

fn with_displayid(blocks: &[Vec<u8>]) -> Vec<u8> {
    with_extensions(sound_edid(), &[&section(0x13, 0, &blocks.concat())])
}

fn with_cta(base: Vec<u8>, data_blocks: &str) -> Vec<u8> {
    with_extensions(base, &[&cta_block(FLAGS, &unhex(data_blocks))])
}

fn summary(bytes: &[u8]) -> Summary {
    Edid::parse(bytes).unwrap().summary()
}

fn native(bytes: &[u8]) -> (i32, i32, f64) {
    let mode = summary(bytes).native_mode.unwrap();
    (mode.h.active, mode.v.active, mode.refresh_hz().unwrap().round())
}

#[track_caller]
fn assert_shown(bytes: &[u8], phrases: &[&str]) {
    let table = run_with(&["decode", "-"], bytes).exits(0).stdout;
    for phrase in phrases {
        assert!(table.contains(phrase), "{phrase:?} is not in: {table}");
    }
}

#[test]
fn the_native_mode_is_the_largest_preferred_one_and_then_the_fastest() {
    let of = |timings: &[_]| native(&with_displayid(&[type_i(timings)]));
    assert_eq!(of(&[(UHD_60, PREFERRED), (UHD_120, OFFERED)]), (3840, 2160, 60.0));
    assert_eq!(of(&[(UHD_60, PREFERRED), (UHD_120, PREFERRED)]), (3840, 2160, 120.0));
    assert_eq!(of(&[(UHD_60, OFFERED), (VGA_100, PREFERRED)]), (1366, 768, 60.0));
}

#[test]
fn displayid_may_state_the_native_resolution_and_prefer_no_timing() {
    let parameters = block(0x01, 0, "280a7805 000f7008 10 78 4e 97");
    let timings = type_i(&[(UHD_60, OFFERED)]);
    assert_eq!(native(&with_displayid(&[parameters.clone(), timings])), (3840, 2160, 60.0));
    assert_eq!(native(&with_displayid(&[parameters])), (1366, 768, 60.0));
}

#[test]
fn the_first_format_preference_that_is_on_offer_is_preferred() {
    let bytes = with_cta(sound_edid(), "43 10 5f 61  e4 0d 82 5f 61");
    let modes = Edid::parse(&bytes).unwrap().modes();
    let preferred = modes.iter().filter(|it| it.preferred).map(|it| it.defined_by());
    assert_eq!(preferred.collect::<Vec<_>>(), [Origin::Detailed(1), Origin::Vic(95)]);
    assert_eq!(native(&bytes), (3840, 2160, 30.0));
}

#[test]
fn the_native_resolution_block_may_name_any_kind_of_format() {
    let formats = "c2 00 07  e3 23 01 52  e8 2a 00 02 ff09 9f05 3b  \
                   f6 22 02 0f940a 00 ff13 4f00 0780 1f00 6f08 3d00 2f00 0700";
    for (reference, expected) in [
        ("04", (1280, 720, 60.0)),
        ("81", (1366, 768, 60.0)),
        ("91", (2560, 1440, 60.0)),
        ("92", (5120, 2160, 60.0)),
        ("a3", (3840, 1080, 30.0)),
        ("fe", (1920, 1080, 60.0)),
        // There is no third DisplayID timing.
        ("93", (1366, 768, 60.0)),
    ] {
        let bytes = with_cta(sound_edid(), &format!("{formats} e2 08 {reference}"));
        assert_eq!(native(&bytes), expected, "{reference}");
    }
}

#[test]
fn a_tile_gives_its_own_mode_and_the_whole_display() {
    let tiled = with_displayid(&[block(0x12, 0, TILES), type_i(&[(TILE_60, OFFERED)])]);
    assert_eq!(native(&tiled), (2560, 2880, 60.0));
    // Whether it states the size of the whole, or that of the tile.
    for width_cm in [60, 30] {
        let bytes = patched(tiled.clone(), &[(0x15, &[width_cm, 34])]);
        let summary = summary(&bytes);
        assert_eq!(summary.tiled_resolution_px, Some([5120, 2880]));
        assert_eq!(summary.capabilities.tile.unwrap().whole_display_px(), [5120, 2880]);
        assert_eq!(summary.tiled_size_mm, Some([600, 340]));
        assert_shown(&bytes, &["5120x2880, 27.2 inches, 600 x 340 mm"]);
    }
}

#[test]
fn cta_blocks_say_how_to_read_the_size_or_replace_it() {
    let of = |blocks| {
        let summary = summary(&with_cta(patched(sound_edid(), &[(0x15, &[40, 30])]), blocks));
        (summary.width_mm, summary.height_mm, summary.diagonal_inches)
    };
    assert_eq!(of("6a 030c00 1000 00 00 20 10 00"), (Some(400), Some(300), Some(19.7)));
    assert_eq!(of("6a 030c00 1000 00 00 20 08 00"), (None, None, None));
    assert_eq!(of("6a 030c00 1000 00 00 20 18 00"), (Some(2000), Some(1500), Some(98.4)));
    assert_eq!(of("e7 08 81 81 b80b 9806"), (Some(3000), Some(1688), Some(135.5)));
    assert_eq!(of("e7 08 81 81 0000 9806"), (Some(400), Some(300), Some(19.7)));
}

fn adaptive_panel() -> Vec<u8> {
    let limits = unhex(LIMITS_ONLY);
    patched(sound_edid(), &[(INPUT, &[0x95]), (FEATURES, &[0x03]), (SECOND_DESCRIPTOR, &limits)])
}

#[test]
fn the_range_limits_of_displayport_are_a_vrr_range_if_the_link_agrees() {
    let summary = summary(&adaptive_panel());
    assert_eq!((summary.vrr_range_hz, summary.vrr_needs_link_support), (Some([40, 144]), true));
    let range = summary.capabilities.vrr.unwrap();
    assert_eq!((range.min_hz, range.max_hz, range.needs_link_support), (40, 144, true));
    assert_shown(&adaptive_panel(), &["VRR from 40 to 144 Hz, if the DisplayPort link agrees"]);
}

#[test]
fn other_range_limits_are_not() {
    for (why, offset, byte) in [
        ("EDID 1.3", 0x13, 3),
        ("HDMI", INPUT, 0x92),
        ("analog", INPUT, 0x00),
        ("not continuous", FEATURES, 0x02),
        ("a span of 10 Hz", SECOND_DESCRIPTOR + 6, 50),
        ("GTF", SECOND_DESCRIPTOR + 10, 0),
    ] {
        let bytes = patched(adaptive_panel(), &[(offset, &[byte])]);
        assert_eq!(summary(&bytes).vrr_range_hz, None, "{why}");
    }
}

#[test]
fn a_block_that_states_a_range_comes_before_the_range_limits() {
    let of = |base, blocks| {
        let summary = summary(&with_cta(base, blocks));
        (summary.vrr_range_hz, summary.vrr_needs_link_support)
    };
    assert_eq!(of(adaptive_panel(), "68 1a0000 01 01 30 78 00"), (Some([48, 120]), false));
    assert_eq!(of(adaptive_panel(), "65 4b0400 01 01"), (Some([1, 144]), false));
    assert_eq!(of(sound_edid(), "65 4b0400 01 1e  41 3f"), (Some([30, 120]), false));
}

#[test]
fn a_displayid_timing_may_offer_420() {
    let has_420 = |flags: u8| {
        let timing = block(0x22, 2, &format!("{}{flags:02x}{}", UHD_60[0], UHD_60[1]));
        let summary = summary(&with_extensions(sound_edid(), &[&section(0x20, 2, &timing)]));
        let typed = summary.capabilities.bits_per_color(ColorFormat::Ycbcr420);
        (summary.color_formats.contains(&"YCbCr 4:2:0"), typed.is_some())
    };
    assert_eq!([has_420(0x84), has_420(0x04)], [(true, true), (false, false)]);
}

#[test]
fn dts_x_is_named() {
    let of = |blocks| summary(&with_cta(sound_edid(), blocks));
    assert_eq!(of("23 5f7e01").audio_formats, ["Linear PCM", "DTS-HD"]);
    assert_eq!(of("23 5f7e03").audio_formats, ["Linear PCM", "DTS-HD", "DTS:X"]);
    assert_eq!(of("23 5f7e03").capabilities.audio[2].coding, AudioCoding::DtsX);
}

#[test]
fn a_dynamic_hdr_type_above_255_is_none_of_the_known_ones() {
    let summary = summary(&with_cta(sound_edid(), "e5 07 03 0101 01"));
    assert!(summary.hdr_formats.is_empty() && summary.capabilities.dynamic_hdr.is_empty());
}

#[test]
fn the_table_says_what_codes_stand_for() {
    let blocks = "67 030c00 1000 10 44  65 b91400 01 02  eb 01 46d000 4d 4e 4a 72 5a 77 76";
    let phrases = ["10 bits per colour", "TMDS at 340 MHz", "00-14-B9 (MStar)", "2640 (372 cd/m2)"];
    assert_shown(&with_cta(sound_edid(), blocks), &phrases);
    let apple = with_displayid(&[block(0x7F, 0, "fa1000 0401")]);
    assert_shown(&apple, &["FA-10-00 (Apple, stored backwards)"]);
}
