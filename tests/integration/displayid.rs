//! DisplayID and the other extensions: what their bytes mean, in both directions.

use std::fs;

use panelscope::diff::{self, Ignore};
use panelscope::edid::Edid;
use serde_json::{Value as Json, json};

use crate::support::*;

/// A preferred 3840x2160 of type I at 1,333.12 MHz, or of type VII at a tenth of that.
pub const TIMING: &str = "bf080284 ff0e9f002f801f00 6f083d0002000400";
/// 260 by 140 mm and 1366x768, as in the base block.
pub const PARAMETERS: &str = "280a7805 56050003 10 78 4e 97";
pub const PARAMETERS_2: &str = "280a7805 56050003 00 e4ca51d803b728c20c004554 4062ee631920 23 78";
pub const PRODUCT: &str = "414243 3412 78563412 0818 03 4f6e65";
/// The right one of two tiles.
pub const TILES: &str = "82101000 ff093f0b 0000000000 414243 3412 0d0c0b0a";
pub const STRINGS: &str = "5001003000 13 00 0210 3984 02c3a9 014d 0753455249414c31";

pub fn bytes(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

pub fn data_block(tag: u8, options: u8, payload: &[u8]) -> Vec<u8> {
    [&[tag, options, payload.len() as u8], payload].concat()
}

pub fn block(tag: u8, options: u8, payload: &str) -> Vec<u8> {
    data_block(tag, options, &bytes(payload))
}

/// The start of an extension block, up to the section's own checksum.
pub fn section(version: u8, product_type: u8, payload: &[u8]) -> Vec<u8> {
    let summed = [&[version, payload.len() as u8, product_type, 0], payload].concat();
    let checksum = summed.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    [&[0x70], &summed[..], &[checksum]].concat()
}

fn extended(extension: &[u8]) -> Edid {
    Edid::parse(&with_extensions(sound_edid(), &[extension])).unwrap()
}

fn holding(blocks: &[Vec<u8>]) -> Edid {
    extended(&section(0x20, 2, &blocks.concat()))
}

/// The description of the first extension, which must give the same bytes back.
#[track_caller]
fn described(edid: &Edid) -> Json {
    assert_eq!(Edid::encode(&edid.description()).unwrap().edid.bytes(), edid.bytes());
    edid.description()["extensions"][0].clone()
}

/// Holds that `found` has every value in `expected`, and no raw bytes besides.
#[track_caller]
fn assert_has(found: &Json, expected: &Json) {
    match (found, expected) {
        (Json::Object(keys), Json::Object(wanted)) => {
            let is_stray = |key: &&String| key.ends_with("_hex") && !wanted.contains_key(*key);
            assert_eq!(keys.keys().find(is_stray), None, "in {found}");
            wanted.iter().for_each(|(key, value)| assert_has(&found[key], value));
        }
        (Json::Array(entries), Json::Array(wanted)) if entries.len() == wanted.len() => {
            entries.iter().zip(wanted).for_each(|(entry, value)| assert_has(entry, value));
        }
        _ => assert_eq!(found, expected),
    }
}

#[test]
fn each_data_block_has_named_fields() {
    #[rustfmt::skip]
    let cases = [
        (0x00, 0, PRODUCT, json!({"manufacturer": "ABC", "serial_number": 0x1234_5678, "year": 2024, "name": "One"})),
        (0x20, 0, PRODUCT, json!({"manufacturer": "41-42-43", "product_code": 0x1234, "week": 8})),
        (0x01, 0, PARAMETERS, json!({"width_mm": 260.0, "v_active": 768, "gamma": 2.2, "overall_bits_per_color": 10})),
        (0x21, 0, PARAMETERS_2, json!({"height_mm": 140.0, "peak_luminance_nits": 1015.0, "min_luminance_nits": 0.008, "native_bits_per_color": 10, "technology": "OLED", "white": {"x": 0.3125, "y": 0.3291}})),
        (0x21, 0x80, PARAMETERS_2, json!({"coarse_size": true, "height_mm": 1400.0})),
        (0x02, 1, "01 04 004554", json!({"gamut": {"color_space": "DCI-P3"}, "white_points": [{"x": 0.3125}]})),
        (0x02, 1, "10 000840", json!({"gamut": {"primaries": [{"x": 0.5, "y": 0.25}]}})),
        (0x07, 0, "0801 00000000000000 80", json!({"dmt_ids": [4, 9, 80], "bitmap_bytes": null})),
        (0x08, 0, "008000", json!({"vics": [16], "bitmap_bytes": 3})),
        (0x09, 0, "c30900 5fea00 1ea0 5000 3090 0e00 60", json!({"min_pixel_clock_khz": 25_000, "max_pixel_clock_khz": 600_000, "max_refresh_hz": 144, "cvt": true})),
        (0x0B, 0, "4869", json!({"text": "Hi"})),
        (0x0C, 0, "15 5c 7f073704 4e 01 01 1212 07 99", json!({"technology": "active matrix IPS", "h_active": 1920, "h_pitch_mm": 0.18, "response_time_ms": 25})),
        (0x0D, 0, "55 19 19 32 14 14", json!({"t1_min_ms": 0.5, "t1_max_ms": 10, "t2_max_ms": 50, "t4_min_ms": 500, "t6_min_ms": 200})),
        (0x0E, 1, "80 030a14", json!({"first_is_white": true, "curves": [{"increments": [10, 20]}]})),
        (0x0E, 1, "20 050102030478", json!({"curves": [{"a3": 4, "gamma": 2.2}]})),
        (0x0F, 0, "a4140e0e070120450000", json!({"link": {"standard": "DisplayPort", "links": 4}, "standard_version": "1.4", "spread_percent": 0.5})),
        (0x0F, 0, "12000100000000001101", json!({"link": {"type": "lvds", "six_bit_mapping": true, "supplies": ["3.3 V"], "signals": {"rising_edge": true}}})),
        (0x10, 0xC1, "020101 4110", json!({"method": {"type": "side_by_side", "right_first": true}, "code_lists": [{"code_type": "VIC", "codes": [16]}]})),
        (0x12, 0, TILES, json!({"tiles_across": 2, "tiles_down": 1, "column": 1, "h_active": 2560})),
        (0x25, 0, "0f27000f2700 30 68 80", json!({"min_pixel_clock_khz": 10_000, "max_refresh_hz": 104, "seamless": true})),
        (0x25, 1, "0f27000f2700 30 68 01", json!({"max_refresh_hz": 360})),
        (0x26, 0, "07060301 02 20 50 00 01 69", json!({"ycbcr_420_depths": ["8 bits"], "min_ycbcr_420_rate_khz": 148_500, "audio_rates": ["48 kHz"], "more_color_spaces": [{"transfer_function": "hybrid log-gamma"}]})),
        (0x2B, 0, "2706306701 03", json!({"ranges": [{"min_refresh_hz": 48, "max_refresh_hz": 360, "max_frame_increase_ms": 1.5}]})),
        (0x2E, 0, "0042 b05c 0080", json!({"min_sdr_luminance_nits": 3.0, "max_sdr_luminance_nits": 300.0, "boost_sdr_luminance_nits": null})),
        (0x7E, 0, "3a0292 80 22 0a08", json!({"interface": "eDP", "multi_sst": "two streams", "overlap_px": 2, "dsc_bits_per_pixel": 10.5})),
        (0x7F, 0, "123456 ab", json!({"oui": "12-34-56", "data_hex": "ab"})),
        (0x81, 0, "4110", json!({"data_blocks": [{"type": "video"}]})),
    ];
    for (tag, options, payload, expected) in cases {
        let section = described(&holding(&[block(tag, options, payload)]));
        assert_has(&section, &json!({"version": "2.0", "data_blocks": [expected]}));
    }
}

#[test]
fn the_other_extensions_have_named_fields() {
    #[rustfmt::skip]
    let cases = [
        ("f0 0270", json!({"blocks": ["CTA-861", "DisplayID"]})),
        ("1001 000101 1b2428 d1c0", json!({"cvt_codes": [{"v_active": 1080}], "standard_timings": [{"h_active": 1920}]})),
        ("4001 02 41000000 9824 19a500ffff 010203 1a1a a8 0000 00000000 40 01 00 8004", json!({"interface": {"hdcp": true, "max_pixel_clock_mhz": 165}, "device": {"subpixel_shape": "rectangular"}, "capabilities": {"decodings": ["BGR", "monochrome"]}})),
        (STRINGS, json!({"tables": [{"country_code": 528, "language": "NLD", "manufacturer_name": "é", "serial_text": "SERIAL1"}]})),
        ("5001003000 0d 01 0000 0000 04d83dde00 00 00", json!({"tables": [{"encoding": "UTF-16BE", "manufacturer_name": "\u{1F600}"}]})),
    ];
    for (digits, expected) in cases {
        assert_has(&described(&extended(&bytes(digits))), &expected);
    }
}

#[test]
fn each_kind_of_timing_gives_its_mode() {
    // The size, the clock, the totals, and whether it is preferred.
    #[rustfmt::skip]
    let cases = [
        (0x03, 0, TIMING, (3840, 2160, 1_333_120, 4000, 2222, true)),
        (0x22, 0, TIMING, (3840, 2160, 133_312, 4000, 2222, true)),
        (0x22, 2, TIMING, (3840, 2160, 133_312, 4000, 2222, false)),
        (0x04, 0, "013a000c ef44a4 37042c34", (1920, 1080, 148_500, 2200, 1125, false)),
        (0x13, 0, "134482 7f873784 175701 2b 2c0304", (1920, 1080, 148_500, 2200, 1125, true)),
        (0x05, 0, "95ef3b", (1920, 1200, 154_000, 2080, 1235, true)),
        (0x11, 0, "0000 ff0f6f08 3b", (4096, 2160, 556_744, 4176, 2222, false)),
        (0x24, 0, "00 7f07af04 3b", (1920, 1200, 193_250, 2592, 1245, false)),
        (0x2A, 0, "02 ff0f6f08 3b", (4096, 2160, 556_744, 4176, 2222, false)),
        (0x2A, 0x10, "13 7f073704 67 25", (1920, 1080, 988_460, 2088, 1315, false)),
        (0x06, 0x41, "10", (1920, 1080, 148_500, 2200, 1125, false)),
        (0x23, 0x08, "4400", (1920, 1200, 154_000, 2080, 1235, false)),
        (0x07, 0, "0001", (800, 600, 40_000, 1056, 628, false)),
        (0x81, 0, "4104", (1280, 720, 74_250, 1650, 750, false)),
    ];
    for (tag, options, payload, expected) in cases {
        let modes = holding(&[block(tag, options, payload)]).modes();
        let [_, listed] = &modes[..] else { panic!("tag {tag:#x} gives {modes:?}") };
        let (mode, preferred) = (listed.mode, listed.preferred);
        let (h, v) = (mode.h, mode.v);
        let found = (h.active, v.active, mode.pixel_clock_khz, h.total(), v.total(), preferred);
        assert_eq!(found, expected, "tag {tag:#x}");
    }
}

#[test]
fn the_summary_gains_what_only_displayid_says() {
    let edid = holding(&[
        block(0x20, 0, PRODUCT),
        block(0x21, 0, PARAMETERS_2),
        block(0x26, 0, "07000001 00 00 40 00 00"),
        block(0x2B, 0, "2700303b0000 2700308f0000"),
        block(0x28, 0, TILES),
    ]);
    let expected = json!({
        "name": "One", "tiles": [2, 1], "vrr_range_hz": [48, 144], "hdr_formats": ["PQ (ST 2084)"],
        "hdr_max_luminance_nits": 1015.0, "color_formats": ["RGB 4:4:4", "YCbCr 4:2:0"],
    });
    assert_has(&json!(edid.summary()), &expected);
}

#[test]
fn what_cannot_be_read_stays_raw_at_the_smallest_scope() {
    let long_timing = format!("{TIMING} aabb");
    let blocks = [block(0x01, 0, "0102"), block(0x55, 0, "03"), block(0x03, 0, &long_timing)];
    let expected = json!({
        "data_blocks": [
            {"type": "unknown", "tag": 1, "data_hex": "0102"},
            {"type": "unknown", "tag": 0x55, "data_hex": "03"},
            {"timings": [{"h_active": 3840}], "trailing_hex": "aabb"},
        ],
        "unparsed_hex": "0b000941",
    });
    assert_has(&described(&holding(&[blocks.concat(), bytes("0b000941")])), &expected);
}

#[test]
fn an_edit_recomputes_lengths_and_both_checksums() {
    let mut description = holding(&[block(0x0B, 0, "41")]).description();
    description["extensions"][0]["data_blocks"][0]["text"] = "ABC".into();
    assert_eq!(Edid::encode(&description).unwrap().edid, holding(&[block(0x0B, 0, "414243")]));

    description["extensions"][0]["payload_bytes"] = 5.into();
    let error = Edid::encode(&description).unwrap_err().to_string();
    assert!(error.contains("payload_bytes: is 5, and the data blocks take 6"), "{error}");

    description["extensions"][0]["data_blocks"][0]["text"] = "A".repeat(119).into();
    assert_eq!(Edid::encode(&description).unwrap_err().path, "extensions[0].data_blocks[0]");
}

/// A unit with its number in every place where an extension can hold one.
fn unit(number: u32, week: u8) -> Edid {
    let (digits, text) =
        (hex::encode(number.to_le_bytes()), hex::encode(format!("SN{number:08x}")));
    let identity = [
        block(0x00, 0, &format!("414243 3412 {digits} {week:02x}{week:02x} 00")),
        block(0x0A, 0, &text),
        block(0x12, 0, &TILES.replace("0d0c0b0a", &digits)),
        block(0x29, 0, &digits.repeat(4)),
    ];
    let apple = format!(
        "fa1000 0301 180f2817 {:030} 410a{} 00 {text}0a{}",
        0,
        "20".repeat(13),
        "20".repeat(12)
    );
    let extensions = [
        section(0x13, 3, &identity.concat()),
        section(0x13, 0, &block(0x7F, 0x81, &apple)),
        bytes(&format!("5001003000 13 00 0210 3984 00 00 0a{text}")),
    ];
    Edid::parse(&with_extensions(sound_edid(), &extensions.each_ref().map(Vec::as_slice))).unwrap()
}

#[test]
fn hiding_serials_leaves_nothing_to_tell_units_apart() {
    let [one, other] = [0x1234_5678, 0x9ABC_DEF1].map(|number| unit(number, 1));
    assert_ne!(one, other);
    assert_eq!(one.without_serials().unwrap(), other.without_serials().unwrap());
}

#[test]
fn a_comparison_can_ignore_serials_and_dates() {
    let (one, other) = (unit(0x1234_5678, 1), unit(0x9ABC_DEF1, 2));
    let changes = |ignore: &[Ignore]| diff::edids(&one, &other, ignore).unwrap().changes.len();
    assert_eq!(changes(&[Ignore::Date]), 6);
    assert_eq!(changes(&[Ignore::Serial]), 2);
    assert_eq!(changes(&[Ignore::Serial, Ignore::Date]), 0);
}

/// The size and rate of each timing that a reference report lists for the blocks.
fn reported_modes(report: &str) -> Vec<(String, f64)> {
    let lines = report[..report.rfind("Checksum: ").unwrap()].lines();
    let mode = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        words.windows(3).find_map(|words| {
            let is_mode = words[2] == "Hz" && words[0].contains('x');
            Some((words[0].to_string(), words[1].parse().ok().filter(|_| is_mode)?))
        })
    };
    lines.filter_map(mode).collect()
}

#[track_caller]
fn assert_agrees(edid: &Edid, report: &str, name: &str) {
    let size_and_rate = |listed: &panelscope::edid::ListedMode| {
        let size = listed.mode.to_string().split(' ').next().unwrap().to_string();
        (size, listed.mode.refresh_hz().unwrap())
    };
    let (ours, theirs) =
        (Vec::from_iter(edid.modes().iter().map(size_and_rate)), reported_modes(report));
    for (some, others) in [(&ours, &theirs), (&theirs, &ours)] {
        for mode @ (size, hz) in some {
            let is_same = |other: &(String, f64)| other.0 == *size && (other.1 - hz).abs() < 0.01;
            assert!(others.iter().any(is_same), "{name}: only one list has {mode:?}");
        }
    }
    let summary = edid.summary();
    let stated = [
        ("Version & Revision: ", Some(summary.version)),
        ("Manufacturer: ", Some(summary.manufacturer)),
        ("Model: ", Some(summary.product_code.to_string())),
        ("Display Product Name: ", summary.name),
        ("Gamma: ", summary.gamma.map(|gamma| format!("{gamma:.2}"))),
        ("Bits per primary color channel: ", summary.bits_per_color.map(|bits| bits.to_string())),
        ("Source physical address: ", summary.hdmi_physical_address),
    ];
    for (label, ours) in stated {
        // Where the base block is silent, the summary may answer from an extension.
        let Some((_, rest)) = report.split_once(label) else { continue };
        let theirs = rest.lines().next().map(|line| line.trim_matches(['\'', ' ']));
        assert_eq!(ours.as_deref(), theirs, "{name}: {label}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_rare_block_round_trips_and_agrees_with_its_report() {
    let paths = fs::read_dir(reference("rare-blocks")).unwrap().map(|entry| entry.unwrap().path());
    let mut compared = 0;
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "bin")) {
        let edid = Edid::parse(&fs::read(&path).unwrap()).unwrap();
        described(&edid);
        // The longest files come without a report.
        if let Ok(report) = fs::read_to_string(path.with_extension("txt")) {
            assert_agrees(&edid, &report, &path.display().to_string());
            compared += 1;
        }
    }
    assert!(compared > 0);
}

#[test]
fn both_formulas_of_type_v_are_computed_as_reduced_blanking_2() {
    let edid = holding(&[block(0x11, 0, "01 00 7f07 3704 3b")]);
    assert_eq!(edid.modes().last().unwrap().mode.pixel_clock_khz, 133_320);
    // The first release had another name for this code.
    let mut described = edid.description();
    let formula = &mut described["extensions"][0]["data_blocks"][0]["timings"][0]["formula"];
    assert_eq!(*formula, "custom reduced blanking");
    *formula = json!("CVT reduced blanking");
    assert_eq!(Edid::encode(&described).unwrap().edid, edid);
}
