//! `verify-checksum`.

use serde_json::json;

use crate::support::*;

#[test]
fn a_wrong_extension_checksum_fails() {
    let mut bytes = with_extensions(sound_edid(), &[&[0x99]]);
    bytes[255] += 1;
    let report = run_with(&["verify-checksum", "--json"], &bytes).exits(1).report();
    assert_eq!([&report["blocks"][1]["stored"], &report["blocks"][1]["expected"]], [0x68, 0x67]);
    assert_eq!(report["findings"][0]["offset"], 255);
    insta::assert_snapshot!(run_with(&["verify-checksum"], bytes).stdout);
}

#[test]
fn the_header_and_the_length_are_verified() {
    let rules = |bytes| run_with(&["verify-checksum", "--json"], bytes).exits(1).rules();
    assert_eq!(rules(patched(sound_edid(), &[(1, &[0xFE])])), ["header-damaged"]);
    assert_eq!(rules(patched(sound_edid(), &[(126, &[1])])), ["block-missing"]);
}

#[test]
fn padding_and_repeats_get_a_note() {
    for after in [vec![0xFF; 128], sound_edid()] {
        let run = run_with(&["verify-checksum", "--json"], [sound_edid(), after].concat());
        assert_eq!(run.exits(0).rules(), ["bytes-after-edid"]);
    }
}

#[test]
fn a_padded_binary_is_said_to_be_no_override() {
    let run = run_with(&["verify-checksum", "--json"], [sound_edid(), vec![0xFF; 128]].concat());
    assert!(run.stdout.contains("Linux refuses such a file as an override"));
}

#[test]
fn the_advice_on_a_missing_extension_gives_a_sound_block() {
    let (cut, setting) = (patched(sound_edid(), &[(126, &[1])]), "base.declared_extensions=0");
    assert!(run_with(&["verify-checksum", "--json"], &cut).stdout.contains(setting));
    let written = run_with(&["encode", "--set", setting, "--to", "hex-line"], cut).exits(0);
    assert_eq!(written.stdout.trim(), hex::encode(sound_edid()));
}

fn edited() -> Vec<u8> {
    let mut bytes = sound_edid();
    bytes[0x10] ^= 1;
    bytes
}

/// Runs `--fix` on `input`, and gives the file if one was written.
fn fix(input: &[u8], options: &[&str]) -> (Run, Option<Vec<u8>>) {
    let scratch = Scratch::new();
    let target = scratch.path("fixed.bin");
    let run = run_with(&[&["verify-checksum", "--fix", "-o", &target], options].concat(), input);
    (run, std::fs::read(target).ok())
}

#[test]
fn fix_says_which_bytes_it_changed() {
    let right = patched(edited(), &[]);
    let (run, written) = fix(&edited(), &["--json"]);
    let change = json!({"offset": 127, "old": edited()[127], "new": right[127]});
    assert_eq!(run.exits(0).report()["changes"], json!([change]));
    assert_eq!(written, Some(right));
}

#[test]
fn fix_says_that_a_new_checksum_can_hide_a_wrong_byte() {
    assert!(fix(&edited(), &[]).0.stdout.contains("can hide a wrong byte"));
}

#[test]
fn a_binary_keeps_its_padding_and_its_repeats_and_a_text_does_not() {
    let right = patched(edited(), &[]);
    let image = [edited(), edited(), vec![0xFF; 100]].concat();
    assert_eq!(fix(&image, &[]).1, Some([&right[..], &right, &[0xFF; 100]].concat()));
    assert_eq!(fix(hex::encode(image).as_bytes(), &[]).1, Some(right));
}

#[test]
fn both_checksums_of_a_displayid_block_are_rewritten() {
    let mut bytes = with_extensions(sound_edid(), &[b"\x70\x12\0\x03\0\xEB"]);
    bytes[131] = 4;
    let right = patched(bytes.clone(), &[(133, &[0xEA])]);
    assert_eq!(fix(&bytes, &[]).1, Some(right));
}

#[test]
fn what_a_checksum_would_hide_is_written_only_by_force() {
    let mut header_and_more = edited();
    header_and_more[1] = 0;
    let mut erased = sound_edid();
    erased[0x40..0x50].fill(0xFF);
    for bytes in [header_and_more, erased] {
        let (run, written) = fix(&bytes, &[]);
        assert!(run.exits(1).stdout.contains("Nothing was written") && written.is_none());
        let (run, written) = fix(&bytes, &["--force"]);
        assert!(run.exits(0).stdout.contains("still in it"));
        assert_eq!(written, Some(patched(bytes, &[(1, &[0xFF])])));
    }
}

#[test]
fn only_a_plain_image_is_repaired_in_place() {
    let scratch = Scratch::new();
    let (image, log) = (scratch.file("a", edited()), scratch.file("b", hex::encode(edited())));
    run(&["verify-checksum", &image, "--fix", "-o", &image]).exits(0);
    run(&["verify-checksum", &image]).exits(0);
    run(&["verify-checksum", &log, "--fix", "-o", &log]).refuses(&["is an input"]);
    run(&["verify-checksum", &image, &log, "--fix", "-o", &image]).refuses(&["exactly one"]);
}

#[test]
fn a_block_with_unread_bytes_has_no_verdict_on_its_checksum() {
    let rows = sound_edid().chunks(16).enumerate().fold(String::new(), |text, (row, bytes)| {
        let cells: Vec<_> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        format!("{text}{row:x}0: {}\n", cells.join(" "))
    });
    let run = run_with(&["verify-checksum", "--json"], rows.replace("30: 01 01", "30: XX XX"));
    let report = run.report();
    assert_eq!(run.exits(1).rules(), ["byte-unread"]);
    assert_eq!(report["findings"][0]["offset"], 0x30);
    assert!(report["blocks"][0]["expected"].is_null() && report["passed"] == false);
}

#[test]
fn a_repair_is_not_written_to_a_file_named_like_a_bus() {
    run_with(&["verify-checksum", "--fix", "-o", "i2c:none"], sound_edid()).refuses(&["i2c write"]);
}
