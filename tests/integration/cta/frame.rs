//! The offset, the descriptors and the padding, and blocks that do not fit.

use panelscope::edid::Edid;
use serde_json::json;

use super::*;

/// 1280x720 at 60 Hz.
const TIMING: &str = "011d 0072 51d0 1e20 6e28 5500 0090 1000 001e";

fn edid_of(start: &str) -> Vec<u8> {
    with_extensions(sound_edid(), &[&unhex(start)])
}

#[test]
fn a_clean_block_describes_no_length_offset_or_padding() {
    let described = both_ways(&edid_of(&format!("02 03 06 f1 41 10 {TIMING}")));
    let keys: Vec<_> = described.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["type", "revision", "features", "data_blocks", "descriptors"]);
}

#[test]
fn the_timings_move_when_a_data_block_grows() {
    let mut described = description(&edid_of(&format!("02 03 06 f1 41 10 {TIMING}")));
    described["extensions"][0]["data_blocks"][0]["formats"] = json!([{"vic": 16}, {"vic": 4}]);
    let grown = edid_of(&format!("02 03 07 f1 42 10 04 {TIMING}"));
    assert_eq!(Edid::encode(&described).unwrap().edid.bytes(), grown);
}

#[test]
fn a_timing_that_no_longer_fits_refuses() {
    let mut described = description(&edid_of(&format!("02 03 04 f1 {}", TIMING.repeat(6))));
    let video = json!({"type": "video", "formats": vec![json!({"vic": 1}); 15]});
    described["extensions"][0]["data_blocks"] = json!([video]);
    let error = Edid::encode(&described).unwrap_err().to_string();
    assert!(error.ends_with("has 6 entries; after the data blocks there is room for 5"), "{error}");
}

#[test]
fn a_block_that_is_too_short_stays_raw_and_the_list_goes_on() {
    let blocks = &both_ways(&edid_with("81 01  41 10"))["data_blocks"];
    assert_eq!(blocks[0], json!({"type": "unknown", "tag": 4, "data_hex": "01"}));
    assert_eq!(blocks[1]["type"], "video");
}

#[test]
fn an_overrun_is_damage_and_the_timings_are_still_read() {
    let bytes = edid_of(&format!("02 03 09 f1 41 10 26 0907 {TIMING}"));
    let described = both_ways(&bytes);
    let overrun =
        json!({"type": "overrun", "tag": 1, "declared_payload_bytes": 6, "data_hex": "0907"});
    assert_eq!(described["data_blocks"][1], overrun);
    assert_eq!(described["descriptors"][0]["h_active"], 1280);
    for (command, status) in [("decode", 0), ("verify-checksum", 1), ("check", 1)] {
        let finding =
            &run_with(&[command, "-", "--json"], &bytes).exits(status).report()["findings"][0];
        assert_eq!(finding["rule"], "data-block-overrun");
        assert_eq!(finding["offset"], 128 + 6);
    }
}

#[test]
fn odd_offsets_and_padding_survive() {
    for offset in [0, 3, 128] {
        let described = both_ways(&edid_of(&format!("02 03 {offset:02x} f1 00 07")));
        assert_eq!(described["declared_offset"], offset);
        assert_eq!(described["padding_hex"], "0007");
    }
}

#[test]
fn the_override_counts_the_blocks_in_place_of_the_base_block() {
    let first = cta_block(FLAGS, &unhex("e2 78 02"));
    let blocks = with_extensions(sound_edid(), &[&first, &cta_block(FLAGS, &unhex("41 10"))]);
    let bytes = patched(blocks, &[(126, &[1])]);
    let mut described =
        run_with(&["decode", "-", "--json"], &bytes).exits(0).report()["edid"].take();
    assert_eq!(
        described["extensions"][0]["data_blocks"],
        json!([{"type": "hdmi_extension_override"}])
    );

    let extensions = described["extensions"].as_array_mut().unwrap();
    extensions.push(extensions[1].clone());
    let longer = Edid::encode(&described).unwrap().edid;
    assert_eq!((longer.bytes()[126], longer.bytes()[128 + 6]), (1, 3));
}
