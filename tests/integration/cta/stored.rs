//! Data blocks that the first release described otherwise. What it wrote still gives its bytes.

use serde_json::json;

use super::*;

/// A data block in hex, and how it was described.
const RELEASED: &[(&str, &str)] = &[
    (
        "e2 00 c0",
        r#"{"type":"video_capability", "ycbcr_range_selectable":true,
            "rgb_range_selectable":true, "preferred_scan":"not stated", "it_scan":"not stated",
            "ce_scan":"not stated"}"#,
    ),
    (
        "e5 07 03 0201 31",
        r#"{"type":"hdr_dynamic", "metadata":[{"kind":"SL-HDR", "version":1,
            "sl_hdr_modes":["SL-HDR1", "SL-HDR2"], "reserved_hex":"000001"}]}"#,
    ),
    (
        "6d 030c00 2000 b8 3c 20 00 80 010203",
        r#"{"type":"hdmi", "physical_address":"2.0.0.0", "features":["ACP and ISRC packets",
            "10 bits a colour", "12 bits a colour", "deep colour in YCbCr 4:4:4"],
            "max_tmds_clock_mhz":300, "content_types":[], "trailing_hex":"0080010203",
            "reserved_hex":"000000000000000020"}"#,
    ),
    (
        "68 1a0000 01 49 30 3f e6",
        r#"{"type":"amd_freesync", "version":1, "features":["FreeSync", "local dimming",
            "panel replay"], "min_refresh_hz":48, "max_refresh_hz":63, "mccs_code":230}"#,
    ),
    (
        "6d 1a0000 01 03 30 90 00 04 60 20 60 20",
        r#"{"type":"amd_freesync", "version":1, "features":["FreeSync", "HDR"],
            "min_refresh_hz":48, "max_refresh_hz":144, "hdr":{"features":["PQ (ST 2084)"],
            "max_luminance_nits":400.0, "min_luminance_percent":0.015748,
            "dimmed_max_luminance_nits":400.0, "dimmed_min_luminance_percent":0.015748}}"#,
    ),
    (
        "6d 1a0000 02 43 30 90 00 24 60 20 60 20",
        r#"{"type":"amd_freesync", "version":2, "features":["FreeSync", "HDR", "panel replay"],
            "min_refresh_hz":48, "max_refresh_hz":144, "hdr":{"features":["PQ (ST 2084)", 5],
            "max_luminance_nits":400.0, "min_luminance_percent":0.015748,
            "dimmed_max_luminance_nits":400.0, "dimmed_min_luminance_percent":0.015748}}"#,
    ),
    (
        "6f 1a0000 02 01 30 90 00 00 00 00 00 00 f0 00",
        r#"{"type":"amd_freesync", "version":2, "features":["FreeSync"], "min_refresh_hz":48,
            "max_refresh_hz":144, "hdr":{"features":[], "max_luminance_nits":0.0,
            "min_luminance_percent":0.0, "dimmed_max_luminance_nits":0.0,
            "dimmed_min_luminance_percent":0.0}, "extended_max_refresh_hz":240}"#,
    ),
    (
        "6f 1a0000 03 37 30 78 00 b5 60 20 60 20 f0 00",
        r#"{"type":"amd_freesync", "version":3, "features":["FreeSync", "HDR",
            "global backlight control", 4, 5], "min_refresh_hz":48, "max_refresh_hz":120,
            "hdr":{"features":["PQ (ST 2084)", 0, 4, 5, 7], "max_luminance_nits":400.0,
            "min_luminance_percent":0.015748, "dimmed_max_luminance_nits":400.0,
            "dimmed_min_luminance_percent":0.015748}, "extended_max_refresh_hz":240}"#,
    ),
];

fn encoded(data_block: Json) -> Vec<u8> {
    let mut described = description(&edid_with("41 10"));
    described["extensions"][0]["data_blocks"][0] = data_block;
    Edid::encode(&described).unwrap().edid.bytes().into()
}

#[test]
fn each_gives_its_bytes_as_it_was_described_and_as_it_is_now() {
    for (block, described) in RELEASED {
        assert_eq!(encoded(serde_json::from_str(described).unwrap()), edid_with(block), "{block}");
        both_ways(&edid_with(block));
    }
}

#[test]
fn a_name_may_be_typed_as_the_table_shows_it() {
    for name in ["10 bits a colour", "10 bits per colour"] {
        let hdmi = json!({"type": "hdmi", "physical_address": "1.0.0.0", "features": [name]});
        assert_eq!(encoded(hdmi), edid_with("66 030c00 1000 10"));
    }
    let described = both_ways(&edid_with("66 030c00 1000 10"));
    assert_eq!(described["data_blocks"][0]["features"], json!(["10 bits a colour"]));
}
