//! `verify-checksum`.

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
