//! The rules for the base block: a clean EDID, and one edit for each rule.

use panelscope::check::{self, Finding};
use panelscope::dump;
use panelscope::edid::Edid;

use crate::support::*;

type Patches = &'static [(usize, &'static [u8])];

const REVISION: usize = 0x13;
const FEATURES: usize = 0x18;
const FIRST: usize = 0x36;
const SECOND: usize = 0x48;
const RANGE: usize = 0x5A;
const NAME: usize = 0x6C;

const DUMMY: &[u8] = b"\0\0\0\x10\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
/// 1920x1080 at 60 Hz on 530x300 mm.
const TIMING: &[u8] = b"\x02\x3A\x80\x18\x71\x38\x2D\x40\x58\x2C\x45\0\x12\x2C\x21\0\0\x1E";
const SRGB: (usize, &[u8]) = (0x19, b"\xEE\x91\xA3\x54\x4C\x99\x26\x0F\x50\x54");
const CVT: (usize, &[u8]) = (RANGE + 10, b"\x04\x11\0\0\xF8\x18\0\x3C");
const CONTINUOUS: (usize, &[u8]) = (FEATURES, &[0x03]);
/// The edits that make the clean EDID a clean 1.3.
const AS_1_3: [(usize, &[u8]); 2] = [(REVISION, &[3, 0x80]), (RANGE + 10, &[0])];

fn clean() -> Vec<u8> {
    let range = b"\0\0\0\xFD\0\x30\x4B\x1E\x53\x11\x01\n      ";
    let name = b"\0\0\0\xFC\0Panel\n       ";
    let screen = (0x15, &[53, 30][..]);
    patched(sound_edid(), &[screen, (FIRST, TIMING), (SECOND, DUMMY), (RANGE, range), (NAME, name)])
}

fn findings(bytes: &[u8]) -> Vec<Finding> {
    let dump = &dump::find(bytes).unwrap()[0];
    check::inspect(dump, &Edid::parse(dump.edid_bytes()).unwrap(), None)
}

fn rules(bytes: &[u8]) -> Vec<&'static str> {
    findings(bytes).iter().map(|finding| finding.rule).collect()
}

/// Each edit of `start`, which has no finding, gives just that rule at that offset.
#[track_caller]
fn each_trips(start: Vec<u8>, cases: &[(&str, usize, Patches)]) {
    assert_eq!(findings(&start), []);
    for (rule, offset, patches) in cases {
        let found = findings(&patched(start.clone(), patches));
        let places: Vec<_> = found.iter().map(|finding| (finding.rule, finding.offset)).collect();
        assert_eq!(places, [(*rule, Some(*offset))], "{found:#?}");
    }
}

#[test]
fn identity_and_display_parameters() {
    each_trips(
        clean(),
        &[
            ("version-unknown", 0x12, &[(0x12, &[2])]),
            ("revision-unknown", REVISION, &[(REVISION, &[5])]),
            ("manufacturer-not-letters", 0x08, &[(0x08, &[0, 0])]),
            ("week-out-of-range", 0x10, &[(0x10, &[55])]),
            ("year-in-future", 0x11, &[(0x11, &[255])]),
            ("serial-placeholder", 0x0C, &[(0x0C, &[1, 1, 1, 1])]),
            ("serial-placeholder", SECOND + 5, &[(SECOND, b"\0\0\0\xFF\0SerialNumber\n")]),
            ("input-reserved-value", 0x14, &[(0x14, &[0xF5])]),
            ("input-reserved-value", 0x14, &[(0x14, &[0x96])]),
            ("srgb-not-flagged", FEATURES, &[SRGB]),
            ("srgb-primaries-differ", 0x19, &[SRGB, (FEATURES, &[0x06]), (0x1B, &[0x90])]),
            ("srgb-gamma-differs", 0x17, &[SRGB, (0x17, &[80, 0x06])]),
        ],
    );
}

#[test]
fn descriptors() {
    each_trips(
        clean(),
        &[
            ("preferred-timing-missing", FIRST, &[(FIRST, DUMMY)]),
            ("timing-after-descriptor", NAME, &[(NAME, TIMING)]),
            ("range-limits-missing", FIRST, &[CONTINUOUS, (RANGE, DUMMY)]),
            ("descriptor-repeated", NAME, &[(SECOND, b"\0\0\0\xFC\0Other\n       ")]),
            ("descriptor-header-nonzero", NAME + 4, &[(NAME + 4, b"P")]),
            ("range-flags-reserved", RANGE + 4, &[(RANGE + 4, &[0x10])]),
            (
                "descriptor-reserved-bits",
                SECOND + 17,
                &[(SECOND + 3, b"\xF7\0\x0A"), (SECOND + 17, &[1])],
            ),
            ("descriptor-unknown", SECOND + 3, &[(SECOND + 3, &[0x4C])]),
            ("descriptor-all-zero", SECOND, &[(SECOND + 3, &[0])]),
            ("dummy-not-empty", SECOND + 5, &[(SECOND + 9, &[1])]),
            ("descriptor-version-unknown", SECOND + 5, &[(SECOND + 3, &[0xF7])]),
            ("descriptor-padding-wrong", SECOND + 15, &[(SECOND + 3, &[0xFB])]),
        ],
    );
}

#[test]
fn text() {
    each_trips(
        clean(),
        &[
            ("text-empty", NAME + 3, &[(NAME + 5, b"\n     ")]),
            ("text-trailing-space", NAME + 5, &[(NAME + 9, b" ")]),
            ("text-unterminated", NAME + 5, &[(NAME + 10, b" ")]),
            ("text-holds-zero", NAME + 10, &[(NAME + 10, &[0; 8])]),
            ("text-holds-ff", NAME + 5, &[(NAME + 10, &[0xFF; 8])]),
            ("text-not-ascii", NAME + 5, &[(NAME + 6, &[0xE4])]),
            ("text-padding-wrong", NAME + 10, &[(NAME + 17, &[0])]),
        ],
    );
}

#[test]
fn range_limits() {
    each_trips(
        clean(),
        &[
            ("range-excludes-own-mode", RANGE, &[(RANGE + 6, &[59]), (0x26, b"\x81\x80")]),
            ("range-inverted", RANGE + 5, &[(RANGE + 5, &[76])]),
            ("range-clock-missing", RANGE + 9, &[(RANGE + 9, &[0])]),
            ("range-formula-unknown", RANGE + 10, &[(RANGE + 10, b"\n ")]),
            ("range-formula-not-continuous", RANGE + 10, &[CVT]),
            ("range-gtf-obsolete", RANGE + 10, &[CONTINUOUS, (RANGE + 10, &[0])]),
            ("range-padding-wrong", RANGE + 11, &[(RANGE + 11, b" ")]),
            ("range-cvt-parameter-invalid", RANGE + 17, &[CONTINUOUS, CVT, (RANGE + 17, &[0])]),
        ],
    );
}

#[test]
fn timings_and_sizes() {
    each_trips(
        clean(),
        &[
            ("standard-timing-filler-wrong", 0x26, &[(0x26, &[0; 16])]),
            ("standard-timing-height-odd", 0x26, &[(0x26, b"\x8B\xC0")]),
            (
                "cvt-preferred-rate-not-offered",
                SECOND + 8,
                &[(SECOND + 3, b"\xF8\0\x01\x7F\x10\x08")],
            ),
            ("timing-clock-implausible", SECOND, &[(SECOND, &[1; 18])]),
            ("timing-part-zero", SECOND, &[(SECOND, b"\x18\x2E\0\0")]),
            ("timing-has-borders", FIRST + 15, &[(FIRST + 15, &[8])]),
            ("timing-nearly-standard", FIRST, &[(FIRST + 17, &[0x1A])]),
            ("image-size-mismatch", FIRST + 12, &[(0x15, &[52]), (SECOND, TIMING)]),
            ("image-size-mismatch", FIRST + 12, &[(0x15, &[54, 31])]),
            ("image-size-missing", FIRST + 12, &[(FIRST + 12, &[0; 3])]),
            ("screen-size-missing", 0x15, &[(0x15, &[0, 0])]),
        ],
    );
}

#[test]
fn older_revisions() {
    each_trips(
        patched(clean(), &AS_1_3),
        &[
            ("revision-obsolete", REVISION, &[(REVISION, &[2])]),
            ("week-needs-1-4", 0x10, &[(0x10, &[255])]),
            ("input-reserved-value", 0x14, &[(0x14, &[0xA0])]),
            ("preferred-flag-clear", FEATURES, &[(FEATURES, &[0])]),
            ("product-name-missing", FIRST, &[(NAME, DUMMY)]),
            ("range-limits-missing", FIRST, &[(RANGE, DUMMY)]),
            ("range-formula-needs-1-4", RANGE + 10, &[(RANGE + 10, &[1])]),
            ("range-gtf-curve-empty", RANGE + 10, &[(RANGE + 10, b"\x02\0\0\0\0\0\0\0")]),
            ("descriptor-needs-1-4", SECOND, &[(SECOND + 3, b"\xF7\0\x0A")]),
        ],
    );
    let oldest = patched(clean(), &[AS_1_3[1], (REVISION, &[0, 0x80])]);
    assert_eq!(rules(&oldest), ["descriptor-needs-1-1", "revision-obsolete"]);
}

#[test]
fn what_the_standard_allows_is_no_finding() {
    let allowed: [Patches; 6] = [
        &[(0x10, &[255])],
        &[SRGB, (FEATURES, &[0x06])],
        &[CONTINUOUS, CVT],
        &[(RANGE, DUMMY), (NAME, DUMMY)],
        &[(NAME + 5, b"Thirteen long")],
        // 480x272 at 9 MHz, as small panels run.
        &[(RANGE, DUMMY), (FIRST, b"\x84\x03\xE0\x2D\x10\x10\x0E\x10\x02\x29\x2A")],
    ];
    for patches in allowed {
        assert_eq!(findings(&patched(clean(), patches)), []);
    }
}

#[test]
fn the_numbers_in_dell_and_spwg_descriptors_are_not_judged_as_text() {
    let spwg =
        patched(printed_edid("B140XW02-V4"), &[(0x6F, b"\xFE\0\x10\x20\0\x40\x60\x80\xC0\xFF")]);
    for revision in [0x00, 0x0A, 0x80] {
        for edid in [printed_edid("B116XTN02.3-296KC"), spwg.clone()] {
            let found = rules(&patched(edid, &[(0x64, &[revision])]));
            assert!(!found.iter().any(|rule| rule.starts_with("text-")), "{found:?}");
        }
    }
}

#[test]
fn a_screen_of_16_by_9_cm_is_doubted_only_with_an_extension() {
    let small = patched(clean(), &[(0x15, &[16, 9]), (FIRST + 12, &[160, 90, 0])]);
    assert_eq!(findings(&small), []);
    assert!(rules(&with_extensions(small, &[b"\x02\x03\x04"])).contains(&"screen-size-is-ratio"));
}

#[test]
fn the_descriptors_of_a_cta_block_are_judged_too() {
    let mut cta = [b"\x02\x03\x04\0", TIMING].concat();
    cta[4 + 14] = 0x31;
    let found = findings(&with_extensions(clean(), &[&cta]));
    let mismatch = found.iter().find(|finding| finding.rule == "image-size-mismatch");
    assert_eq!(mismatch.unwrap().offset, Some(128 + 4 + 12));
}

#[test]
fn a_standard_timing_too_small_for_its_formula_lacks_a_porch() {
    assert!(rules(&patched(clean(), &[(0x26, &[0x02, 0x00])])).contains(&"timing-part-zero"));
    assert_eq!(rules(&patched(clean(), &[(0x26, &[0x81, 0x0A])])), [""; 0]);
}

#[test]
fn audio_inside_displayid_needs_a_cta_header_that_flags_basic_audio() {
    let section = b"\x70\x13\x07\0\0\x81\0\x04\x23\x09\x07\x07\x27";
    assert!(rules(&with_extensions(clean(), &[section])).contains(&"basic-audio-clear"));
    let with_header = with_extensions(clean(), &[b"\x02\x03\x04\x40", section]);
    assert!(!rules(&with_header).contains(&"basic-audio-clear"));
}

#[test]
fn a_mode_in_ycbcr_420_needs_half_its_clock() {
    let with_limit = |tens_of_mhz: u8| {
        let base = patched(clean(), &[(RANGE + 8, &[140, tens_of_mhz])]);
        rules(&with_extensions(base, &[b"\x02\x03\x07\0\xE2\x0E\x61"]))
    };
    assert!(!with_limit(30).contains(&"range-excludes-own-mode"));
    assert!(with_limit(29).contains(&"range-excludes-own-mode"));
}
