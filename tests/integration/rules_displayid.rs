//! The rules for DisplayID and the other extensions: a clean EDID, and one edit for each rule.

use panelscope::check::{self, Finding};
use panelscope::dump;
use panelscope::edid::Edid;

use crate::displayid::*;
use crate::support::*;

const DI_EXT: &str = "4001 02 41000000 9824 19a500ffff 010203";
const CTA: &str = "02030400";

/// The findings that `extensions` add to those of the base block alone, other than CTA-861's.
fn findings_on(base: Vec<u8>, extensions: &[Vec<u8>]) -> Vec<Finding> {
    let inspect = |bytes: &[u8]| {
        let dump = &dump::find(bytes).unwrap()[0];
        check::inspect(dump, &Edid::parse(dump.edid_bytes()).unwrap(), None)
    };
    let before = inspect(&base);
    let mut found =
        inspect(&with_extensions(base, &Vec::from_iter(extensions.iter().map(Vec::as_slice))));
    let is_in_cta = |block: usize| block > 0 && extensions[block - 1][0] == 0x02;
    found.retain(|it| !before.contains(it) && !it.block.is_some_and(is_in_cta));
    found
}

fn findings(extensions: &[Vec<u8>]) -> Vec<Finding> {
    findings_on(sound_edid(), extensions)
}

/// Holds that there is just one finding, of `rule`, at a path that ends in `field`.
#[track_caller]
fn trips(found: Vec<Finding>, rule: &str, field: &str) {
    let is_expected = |it: &Finding| it.rule == rule && it.path.as_ref().unwrap().ends_with(field);
    assert!(matches!(&found[..], [only] if is_expected(only)), "{rule} at {field}: {found:#?}");
}

/// A clean structure of version 1.3, followed by `more`.
fn version_1(more: &[u8]) -> Vec<u8> {
    let clean = [block(0x00, 0, PRODUCT), block(0x01, 0, PARAMETERS), block(0x03, 1, TIMING)];
    section(0x13, 3, &[&clean.concat(), more].concat())
}

fn version_2_with(parameters: &str, more: &[u8]) -> Vec<u8> {
    let clean = [block(0x20, 0, PRODUCT), block(0x21, 0, parameters), block(0x22, 0, TIMING)];
    section(0x20, 2, &[&clean.concat(), more].concat())
}

fn version_2(more: &[u8]) -> Vec<u8> {
    version_2_with(PARAMETERS_2, more)
}

/// `section` with `patch` at `offset`, and its own checksum made right.
fn edited(mut section: Vec<u8>, offset: usize, patch: &str) -> Vec<u8> {
    let patch = bytes(patch);
    section[offset..][..patch.len()].copy_from_slice(&patch);
    let (checksum, summed) = section.split_last_mut().unwrap();
    *checksum = summed[1..].iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    section
}

#[test]
fn clean_extensions_have_no_findings() {
    let more_1 = [block(0x12, 0, TILES), block(0x02, 0x09, "0000"), block(0x0E, 0x11, "000101")];
    let more_2 =
        [block(0x2B, 0, "2700308f0000"), block(0x2C, 0, "00"), block(0x7E, 0, "3a02920028")];
    let cases = [
        vec![version_1(&more_1.concat())],
        vec![version_2(&more_2.concat())],
        vec![version_2(&[block(0x2A, 0x10, "1b7f0737043b24"), vec![0; 5]].concat())],
        vec![edited(version_1(&[]), 4, "01"), section(0x13, 0, &[])],
        vec![bytes("f0 104050"), bytes("1001 000001 d1c0"), bytes(DI_EXT), bytes(STRINGS)],
    ];
    for extensions in cases {
        assert_eq!(findings(&extensions), []);
    }
}

#[test]
fn damage_inside_an_extension_is_an_error() {
    let mut stale = version_1(&[]);
    *stale.last_mut().unwrap() ^= 1;
    let carrier = [block(0x81, 0, "4310"), block(0x0B, 0, "41")].concat();
    let cases = [
        (stale, "checksum-wrong", "wrong_section_checksum"),
        (version_1(&bytes("0b000941")), "data-block-overrun", "unparsed_hex"),
        (version_1(&carrier), "data-block-overrun", "declared_payload_bytes"),
        (edited(version_1(&[0; 5]), 2, "7a"), "data-block-overrun", "payload_bytes"),
        (bytes("1001 070000"), "data-block-overrun", "data_hex"),
        (bytes("5001003000 7b"), "data-block-overrun", "padding_hex"),
    ];
    for (extension, rule, field) in cases {
        let mut found = findings(&[extension]);
        found.retain(Finding::is_error);
        trips(found, rule, field);
    }
}

#[test]
fn sections_and_their_headers() {
    let (clean, first_of_two) = (version_1(&[]), edited(version_1(&[]), 4, "01"));
    #[rustfmt::skip]
    let cases = [
        (vec![edited(clean.clone(), 1, "14")], "displayid-version-unknown", "version"),
        (vec![edited(clean.clone(), 3, "00")], "displayid-product-type-missing", "product_type"),
        (vec![edited(version_2(&[]), 3, "09")], "extension-code-reserved", "primary_use"),
        (vec![first_of_two.clone()], "displayid-section-count-wrong", "extension_sections"),
        (vec![first_of_two.clone(), section(0x12, 0, &[])], "displayid-version-mixed", "[1].version"),
        (vec![first_of_two, section(0x13, 3, &[])], "displayid-later-header-nonzero", "[1].product_type"),
        (vec![version_1(&[0, 0, 0, 0x41])], "displayid-filler-nonzero", "unparsed_hex"),
        (vec![version_1(&[0x41])], "displayid-filler-nonzero", "unparsed_hex"),
        (vec![[clean, vec![0, 1]].concat()], "extension-padding-nonzero", "padding_hex"),
    ];
    for (extensions, rule, field) in cases {
        trips(findings(&extensions), rule, field);
    }
}

#[test]
fn data_blocks_and_their_values() {
    let timing = |options: &str| TIMING.replacen("84", options, 1);
    #[rustfmt::skip]
    let cases = [
        (0x00, 0, PRODUCT, "displayid-product-not-first", "data_blocks[3]"),
        (0x01, 0, PARAMETERS, "displayid-parameters-repeated", "data_blocks[3]"),
        (0x55, 0, "00", "displayid-block-unknown", "data_blocks[3]"),
        (0x0D, 0, "00", "displayid-block-too-short", "data_blocks[3]"),
        (0x03, 0, "0102", "displayid-block-too-long", "trailing_hex"),
        (0x0B, 1, "41", "displayid-revision-unknown", "revision"),
        (0x22, 4, TIMING, "displayid-revision-unknown", "revision"),
        (0x0B, 0x80, "41", "extension-reserved-bits", "reserved_hex"),
        (0x7F, 0x81, "fa1000 01", "displayid-oui-reversed", "data_blocks[3]"),
        (0x7F, 0, "000000", "displayid-oui-zero", "data_blocks[3]"),
        (0x03, 0, &timing("09"), "displayid-aspect-reserved", "aspect"),
        (0x03, 0, &timing("64"), "extension-code-reserved", "stereo"),
        (0x03, 0, &timing("24"), "displayid-stereo-interface-missing", "data_blocks"),
        (0x06, 1, "f0", "displayid-timing-code-unknown", "codes[0]"),
        (0x02, 0x09, "0000", "displayid-transfer-unpaired", "transfer_id"),
        (0x0C, 0, "155c7f0737044e010112120799", "displayid-native-size-mismatch", "h_active"),
        (0x12, 0, &TILES.replace("0d0c0b0a", "00000000"), "displayid-tile-serial-zero", "serial_number"),
        (0x12, 0, &TILES.replace("821010", "821020"), "displayid-tile-outside-grid", "column"),
        (0x12, 0, &TILES.replace("821010", "c21010"), "displayid-tile-bezel-inconsistent", "bezel_multiplier"),
        (0x23, 0x21, "52", "displayid-interface-missing", "data_blocks"),
        (0x25, 0, "0f27000f2700 903000", "extension-range-inverted", "min_refresh_hz"),
        (0x2A, 0, "0a7f0737043b", "displayid-formula-option-invalid", "timings[0]"),
        (0x2E, 0, "00c2b05cb05c", "displayid-luminance-negative", "min_sdr_luminance_nits"),
        (0x7E, 0, "3a02920029", "displayid-overlap-too-wide", "overlap_px"),
    ];
    for (tag, options, payload, rule, field) in cases {
        let structure = if (0x20..0x7F).contains(&tag) { version_2 } else { version_1 };
        trips(findings(&[structure(&block(tag, options, payload))]), rule, field);
    }
}

#[test]
fn the_structure_as_a_whole() {
    let (parameters, timing) = (block(0x01, 0, PARAMETERS), block(0x03, 0, TIMING));
    let only = |blocks: &[&[u8]]| section(0x13, 3, &blocks.concat());
    let with_parameters = |old, new| version_2_with(&PARAMETERS_2.replace(old, new), &[]);
    let unknown_luminance = PARAMETERS_2.replace(" 00 ", " 08 ").replace("4062", "0080");
    #[rustfmt::skip]
    let cases = [
        (version_2(&block(0x0B, 0, "41")), "displayid-tag-of-other-version", "data_blocks[3]"),
        (only(&[&parameters, &timing, &block(0x12, 0, TILES)]), "displayid-product-missing", "data_blocks"),
        (only(&[&timing]), "displayid-parameters-missing", "data_blocks"),
        (only(&[&parameters, &block(0x05, 0, "95ef3b")]), "displayid-detailed-timing-missing", "data_blocks"),
        (only(&[&parameters, &block(0x03, 0, &TIMING.replace("84", "04"))]), "displayid-preferred-timing-missing", "data_blocks"),
        (edited(version_1(&[]), 17, "37"), "displayid-week-out-of-range", "week"),
        (with_parameters("280a", "8c0a"), "displayid-size-mismatch", "width_mm"),
        (with_parameters("56050003", "56050000"), "displayid-native-size-incomplete", "h_active"),
        (version_2_with(&unknown_luminance, &[]), "displayid-luminance-missing", "luminance_meaning"),
    ];
    for (extension, rule, field) in cases {
        trips(findings(&[extension]), rule, field);
    }
}

#[test]
fn the_native_size_is_compared_with_that_of_cta() {
    let wider = version_2_with(&PARAMETERS_2.replace("5605", "8007"), &[]);
    let is_mismatch = |cta: &str, section: &[u8]| {
        let found = findings(&[bytes(cta), section.into()]);
        found.iter().any(|finding| finding.rule == "displayid-native-size-mismatch")
    };
    assert!(is_mismatch("02030401", &wider));
    assert!(!is_mismatch("02030401", &version_2(&[])) && !is_mismatch(CTA, &wider));
}

#[test]
fn the_other_extensions() {
    let di_ext = |old, new| DI_EXT.replace(old, new);
    #[rustfmt::skip]
    let cases = [
        ("9a01", "extension-unknown", "tag"),
        ("1002", "extension-version-unknown", "version"),
        ("1001000000 01", "extension-padding-nonzero", "padding_hex"),
        (&STRINGS.replace("c3a9", "c3c3"), "localized-strings-unreadable", "tables[0]"),
        (&di_ext("4001 02", "4001 00"), "di-ext-analog-with-digital-details", "standard"),
        (&di_ext("4001 02", "4001 03"), "di-ext-data-format-wrong", "data_format"),
        (&di_ext("9824", "5824"), "di-ext-data-enable-unused", "data_enable_high"),
        (&di_ext("010203", "031a1a"), "di-ext-subpixels-reserved", "device"),
        (&di_ext("41000000", "c00a0d01"), "di-ext-value-out-of-range", "release_month"),
        (&di_ext("9824", "9924"), "extension-reserved-bits", "reserved_hex"),
    ];
    for (digits, rule, field) in cases {
        trips(findings(&[bytes(digits)]), rule, field);
    }
}

#[test]
fn block_maps() {
    let timings = || bytes("1001");
    trips(findings(&[bytes("f040"), timings()]), "block-map-wrong", "blocks[0]");
    trips(findings(&[bytes("f01010"), timings()]), "block-map-wrong", "blocks[1]");
    trips(findings(&[bytes("f0"), timings()]), "block-map-wrong", "blocks");
    trips(findings(&[timings(), bytes("f0")]), "block-map-misplaced", "extensions[1]");

    let as_1_3 = || patched(sound_edid(), &[(0x13, &[3, 0x80])]);
    trips(findings_on(as_1_3(), &[timings(), timings()]), "block-map-missing", "extensions[0]");
    assert_eq!(findings_on(as_1_3(), &[bytes("f010"), timings()]), []);

    let mut many = [vec![bytes(&format!("f0{}", "10".repeat(126)))], vec![timings(); 128]].concat();
    trips(findings(&many), "block-map-missing", "extensions[127]");
    many[127] = bytes("f010");
    assert_eq!(findings(&many), []);
}
