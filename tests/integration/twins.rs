//! `verify-checksum --fix --like`.

use std::fs;

use crate::support::*;

/// Unit `number`: its own serial number, week and serial text, and a CTA-861 extension.
fn unit(number: u8) -> Vec<u8> {
    let text = [b"\0\0\0\xFF\0SN", &[b'0' + number][..], b"\n         "].concat();
    let base =
        patched(sound_edid(), &[(0x0C, &[number, number, 7]), (0x10, &[number]), (0x5A, &text)]);
    with_extensions(base, &[b"\x02\x03\x0C\x00\x23\x09\x07\x07\x43\x10\x04\x01"])
}

fn spoilt(mut bytes: Vec<u8>, flips: &[(usize, u8)]) -> Vec<u8> {
    flips.iter().for_each(|(offset, bits)| bytes[*offset] ^= bits);
    bytes
}

/// The run, and the file if one was written.
fn repair(damaged: impl AsRef<[u8]>, twins: &[Vec<u8>]) -> (Run, Option<Vec<u8>>) {
    let scratch = Scratch::new();
    twins.iter().enumerate().for_each(|(at, twin)| drop(scratch.file(&format!("like/{at}"), twin)));
    let (like, fixed) = (scratch.path("like"), scratch.path("fixed"));
    let args = ["verify-checksum", "-", "--fix", "--like", &like, "-o", &fixed, "--json"];
    (run_with(&args, damaged), fs::read(fixed).ok())
}

#[track_caller]
fn assert_refused(damaged: Vec<u8>, twins: &[Vec<u8>], reason: &str) {
    let (run, written) = repair(damaged, twins);
    let refusal = run.exits(1).report()["refusal"].to_string();
    assert!(written.is_none() && refusal.contains(reason), "{refusal}");
}

#[test]
fn wrong_bytes_come_from_the_twin_and_the_unit_keeps_its_own() {
    let in_header_and_product = [(2, 0x55), (0x0A, 0x10)];
    for flips in
        [&[(0x38, 4)][..], &[(0x1B, 0x5A), (0x89, 1)], &in_header_and_product, &[(0x7E, 1)]]
    {
        let (run, written) = repair(spoilt(unit(1), flips), &[unit(2)]);
        assert_eq!(written, Some(unit(1)), "{flips:?}: {}", run.stdout);
        let report = run.exits(0).report();
        assert_eq!(report["changes"].as_array().unwrap().len(), flips.len());
        assert_eq!(report["warnings"], serde_json::json!([]));
    }
}

#[test]
fn erased_and_unread_runs_are_filled_if_the_checksum_is_left() {
    let erased = |run: std::ops::Range<usize>| {
        let mut bytes = unit(1);
        bytes[run].fill(0xFF);
        bytes
    };
    assert_eq!(repair(erased(0x18..0x48), &[unit(2)]).1, Some(unit(1)));
    assert_refused(erased(0x70..0x80), &[unit(2)], "lost its checksum");
    assert_refused(erased(0x08..0x20), &[unit(2)], "serial number and date");

    let own = patched(sound_edid(), &[(0x0C, &[9])]);
    let digits = hex::encode(&own).replace("ce1d56e2", "????????");
    let torn = format!("name = 'P'\nedid_hex = '{digits}'");
    assert_eq!(repair(torn, &[sound_edid()]).1, Some(own));
}

#[test]
fn a_refusal_names_what_was_lost() {
    let cta = b"\x02\x03\x12\x00\x23\x09\x07\x07\x43\x10\x04\x01\x65\x03\x0C\x00\x10\x00";
    let monitor = |serial| with_extensions(patched(sound_edid(), &[(0x0C, &[serial])]), &[cta]);
    let erased = |run: std::ops::Range<usize>| {
        let mut bytes = monitor(1);
        bytes[run].fill(0xFF);
        bytes
    };
    let twins = [monitor(2), monitor(3)];
    assert_refused(erased(0x80..0x100), &twins, "block 1 is erased or was not read");
    assert_refused(erased(0x90..0xA0), &twins, "lost bytes of its HDMI port's address,");
    assert_refused(erased(0x10..0x20), &twins, "lost bytes of its date,");
    assert_refused(spoilt(monitor(1), &[(0xFF, 4)]), &twins, "HDMI port's address or checksum");
    assert_refused(spoilt(unit(1), &[(0xFF, 4)]), &[unit(2)], "its checksum alone");
}

#[test]
fn a_near_revision_lends_only_the_flipped_bit() {
    let revised = patched(unit(2), &[(0x17, &[100])]);
    assert_eq!(repair(spoilt(unit(1), &[(0x38, 4)]), &[revised]).1, Some(unit(1)));
}

#[test]
fn nothing_is_written_unless_one_repair_alone_fits() {
    assert_refused(spoilt(unit(1), &[(0x0D, 4)]), &[unit(2)], "its own serial number");
    assert_refused(spoilt(unit(1), &[(0x38, 4)]), &[printed_edid("B140XW02-V4")], "any sound unit");
    // 0x56 has become 0x57, and the twin's gamma is less by one as well.
    let revised = patched(unit(2), &[(0x17, &[0x77])]);
    let others = patched(unit(3), &[(0x17, &[0x77]), (0x38, &[0x57])]);
    assert_refused(spoilt(unit(1), &[(0x38, 1)]), &[revised.clone(), unit(4), others], "its own");
    let old = patched(unit(1), &[(0x17, &[0x79])]);
    assert_refused(spoilt(old, &[(0x38, 1)]), &[unit(2)], "more than one repair");
    repair(unit(1), &[spoilt(unit(2), &[(0x38, 4)])]).0.refuses(&["none of the units"]);
}

#[test]
fn a_new_checksum_has_its_warning_in_json_too() {
    let scratch = Scratch::new();
    let fix = ["verify-checksum", "-", "--fix", "-o", &scratch.path("fixed"), "--json"];
    let warnings =
        |flip| run_with(&fix, spoilt(sound_edid(), &[flip])).report()["warnings"].to_string();
    assert!(warnings((0x38, 4)).contains("can hide a wrong byte"));
    assert_eq!(warnings((1, 4)), "[]");
}
