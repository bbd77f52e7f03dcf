//! What every command does with its inputs.

use crate::support::*;

#[test]
fn each_bad_input_says_what_to_do() {
    let scratch = Scratch::new();
    let decode = |name, content: &[u8]| run(&["decode", &scratch.file(name, content)]);
    run(&["decode", "no-such-file"]).is_refused(&["no-such-file", "check the path"]);
    decode("empty", b"").is_refused(&["empty", "dump it again"]);
    decode("photo", &[&b"\xFF\xD8\xFF\xE0\0\x10JFIF\0"[..], &[0x5A; 501]].concat())
        .is_refused(&["photo", "no EDID"]);
    decode("odd", &hex::encode(sound_edid()).as_bytes()[..255])
        .is_refused(&["odd number of hex digits"]);
    run(&["decode", "panel:B140XW2"]).is_refused(&["did you mean B140XW02-V4"]);
}

#[test]
fn a_batch_goes_on_past_a_bad_file_in_sorted_order() {
    let scratch = Scratch::new();
    let last = scratch.file("c/deep", hex::encode(sound_edid()));
    scratch.file("b", "no dump");
    let first = scratch.file("a", sound_edid());
    let run = run(&["verify-checksum", &scratch.path(""), "--json"]).exits(2);
    assert_eq!(column(&serde_json::from_str(&run.stdout).unwrap(), "source"), [first, last]);
}

#[test]
fn an_empty_batch_is_no_pass() {
    let scratch = Scratch::new();
    run(&["verify-checksum", &scratch.path("")]).is_refused(&["no file"]);
}
