//! What each data block says, and what the summary and the mode list make of it.

use panelscope::edid::Edid;
use serde_json::json;

use super::*;

/// A data block in hex, a place in its description, and the value there.
#[rustfmt::skip]
fn cases() -> Vec<(&'static str, &'static str, Json)> {
    vec![
        ("43 90 04 c2", "/formats", json!([
            {"vic": 16, "native": true}, {"vic": 4, "native": false}, {"vic": 194, "native": false},
        ])),
        ("23 09 07 05", "/formats/0", json!({
            "type": "lpcm", "max_channels": 2, "sample_rates": ["32 kHz", "44.1 kHz", "48 kHz"],
            "sample_sizes": ["16 bits", "24 bits"],
        })),
        ("23 15 07 50", "/formats/0/max_bit_rate_kbps", json!(640)),
        ("23 57 06 01", "/formats/0/features", json!(["joint object coding (Atmos)"])),
        ("23 7d 07 34", "/formats/0/format", json!("MPEG-4 AAC LC")),
        ("23 ff 87 6f", "/formats/0/max_channels", json!(32)),
        ("83 05 00 00", "/speakers", json!(["front left and right", "front centre"])),
        ("65 030c00 12 30", "/physical_address", json!("1.2.3.0")),
        ("67 030c00 1000 b8 44", "/max_tmds_clock_mhz", json!(340)),
        ("6a 030c00 1000 00 00 80 0b ff", "/latency",
            json!({"video_ms": 20, "no_video": false, "no_audio": true})),
        ("6c 030c00 1000 00 00 20 00 40 01 03", "/video/hdmi_vics", json!([1, 3])),
        ("70 030c00 1000 00 00 20 c0 06 0041 0005 28 10", "/video/formats_3d", json!({
            "type": "some_vics", "structures": ["frame packing", "top and bottom"],
            "video_indexes": [0, 2],
            "entries": [{"video_index": 2, "structure": "side by side (half)", "subsampling": "horizontal"}],
        })),
        ("6a d85dc4 01 78 80 63 02 68 20", "/vrr_max_hz", json!(288)),
        ("ed 79 0000 01 78 80 63 02 28 78 83 34 0f", "/dsc/max_chunks_kib", json!(16)),
        ("e2 00 4b", "/it_scan", json!("always underscanned")),
        ("e2 00 c0", "/ce_scan", json!("not supported")),
        ("e2 00 c0", "/preferred_scan", json!("not stated")),
        ("e5 07 03 0101 01", "/metadata/0/kind", json!(257)),
        ("6d 030c00 1000 00 00 20 00 80 010203", "/video/hdmi_vics", json!([1, 2, 3])),
        ("6d 030c00 1000 00 00 20 00 80 010203", "/video/declared_vics", json!(4)),
        ("68 1a0000 01 09 30 3f e6", "/features", json!(["FreeSync"])),
        ("68 1a0000 02 09 30 3f e6", "/features", json!(["FreeSync", "local dimming"])),
        ("6d 1a0000 03 03 30 78 00 a0 60206020", "/hdr/features", json!(["HDR10 with PQ (ST 2084)"])),
        ("6d 1a0000 03 03 30 78 00 a0 60206020", "/hdr/panel_type", json!("OLED")),
        ("e3 05 c0 80", "/color_spaces", json!(["BT.2020 YCC", "BT.2020 RGB", "ST 2113 RGB (P3)"])),
        ("e6 06 05 01 60 59 ff", "/max_luminance_nits", json!(400.0)),
        ("e5 07 03 0200 31", "/metadata/0/sl_hdr_modes", json!(["SL-HDR1", "SL-HDR2"])),
        ("e3 0f 04 01", "/video_indexes", json!([2, 8])),
        ("e1 0f", "/type", json!("ycbcr_420_all")),
        ("e6 0d 61 81 91 a6 fe", "/formats",
            json!(["VIC 97", "DTD 1", "VTDB 1", "RID at 60 Hz", "T8VTDB"])),
        ("e7 08 81 01 3930 d204", "/size", json!({"type": "fine", "width_mm": 1234.5, "height_mm": 123.4})),
        ("c3 01 87 8f", "/formats/0/factors", json!(["0.5x", "1x", "2x", "4x"])),
        ("e8 13 61 010000 14 1e 0f", "/extent", json!({"x_cm": 200, "y_cm": 300, "z_cm": 150})),
        ("e6 14 61 01 40 c0 20", "/locations/0/position", json!({"x": 1.0, "y": -1.0, "z": 0.5})),
        ("eb 12 00 01 01170407 01000020", "/formats/0/max_channels", json!(24)),
        ("e8 20 00 01 01 030c00 07", "/infoframes/0/oui", json!("00-0C-03")),
        ("e7 21 123456 00 5456", "/model_name", json!("TV")),
        ("e6 7a a1 40 01 80 ff", "/display_model/luminance/full_screen_pq", json!(2048)),
        ("a7 46 1b 2c 34 3f 3c 60", "/color", json!("red")),
        ("68 1a0000 01 01 30 90 e6", "/max_refresh_hz", json!(144)),
        ("65 4b0400 01 01", "/type", json!("nvidia")),
        ("e5 01 8b8490 79", "/peak_luminance_index", json!(7)),
        ("eb 01 46d000 2a 18 03 51 59 99 aa", "/primaries/red_x", json!(0.707)),
        ("eb 01 46d000 4d 4e 4a 72 5a 77 76", "/max_pq", json!(2640.0)),
        ("e6 11 46d000 70 00", "/zones", json!(["centre", "surround", "height"])),
        (MICROSOFT, "/container_id", json!("01234567-89ab-cdef-0123-456789abcdef")),
        ("65 563412 01 02", "", json!({"type": "vendor", "oui": "12-34-56", "data_hex": "0102"})),
    ]
}

const MICROSOFT: &str = "75 5c12ca 03 47 0123456789abcdef0123456789abcdef";

#[test]
fn every_kind_of_block_has_named_fields() {
    for (block, place, value) in cases() {
        let described = both_ways(&edid_with(block));
        assert_eq!(described["data_blocks"][0].pointer(place), Some(&value), "{described}");
    }
}

#[test]
fn the_summary_gathers_what_the_blocks_offer() {
    let bytes = edid_with(
        "26 090707 150750  67 030c00 2000 30 44  6a d85dc4 01 78 80 53 02 30 78  \
         68 1a0000 01 01 30 90 00  e4 06 0d 01 60  e5 01 8b8490 01  e2 0e 61",
    );
    let summary = Edid::parse(&patched(bytes, &[(0x14, &[0x80])])).unwrap().summary();
    assert_eq!(summary.bits_per_color, Some(12));
    assert_eq!(summary.hdmi_physical_address.as_deref(), Some("2.0.0.0"));
    assert_eq!(summary.audio_formats, ["Linear PCM", "AC-3"]);
    assert_eq!(summary.color_formats, ["RGB 4:4:4", "YCbCr 4:4:4", "YCbCr 4:2:2", "YCbCr 4:2:0"]);
    assert_eq!(summary.hdr_formats, ["PQ (ST 2084)", "HLG", "HDR10+"]);
    assert_eq!(summary.hdr_max_luminance_nits, Some(400.0));
    assert_eq!(summary.vrr_range_hz, Some([48, 144]));
    assert_eq!((summary.max_tmds_clock_mhz, summary.max_link_rate_gbps), (Some(600), Some(40.0)));
}

#[test]
fn modes_come_from_every_kind_of_list() {
    let bytes = edid_with(
        "41 10  6b 030c00 1000 00 00 20 00 20 01  e2 0e 61  c2 00 07  e3 23 01 52  \
         e8 2a 00 02 ff09 9f05 3b  f6 22 02 0f940a 00 ff13 4f00 0780 1f00 6f08 3d00 2f00 0700",
    );
    let modes = Edid::parse(&bytes).unwrap().modes();
    let in_extension = modes.iter().filter(|listed| listed.block == 1);
    let listed: Vec<_> = in_extension
        .map(|it| format!("{} {} {}", it.origin(), it.mode.h.active, it.mode.pixel_clock_khz))
        .collect();
    let expected = [
        "VIC 16 1920 148500",
        "HDMI VIC 1 3840 297000",
        "VIC 97 4:2:0 3840 594000",
        "OVT 3840 134112",
        "OVT 3840 268800",
        "DMT 0x52 1920 148500",
        "CVT 2560 234590",
        "DTD 2 5120 693264",
    ];
    assert_eq!(listed, expected);
}

#[test]
fn a_container_id_is_hidden_with_the_serials() {
    let shown = run_with(&["decode", "-", "--json", "--hide-serials"], edid_with(MICROSOFT));
    let block = &shown.exits(0).report()["edid"]["extensions"][0]["data_blocks"][0];
    assert_eq!(block["container_id"], "00000000-0000-0000-0000-000000000000");
}

#[test]
fn a_luminance_moves_to_the_nearest_code_and_says_so() {
    let mut described = description(&edid_with("e4 06 05 01 60"));
    described["extensions"][0]["data_blocks"][0]["max_luminance_nits"] = json!(1000);
    let encoded = Edid::encode(&described).unwrap();
    assert_eq!(encoded.edid.bytes(), edid_with("e4 06 05 01 8a"));
    assert_eq!(encoded.roundings[0].stored, 993.5);
}

#[test]
fn values_that_have_no_code_are_refused() {
    let too_many = Json::from(vec![json!({"vic": 1}); 32]);
    for (block, place, value, reason) in [
        ("41 10", "/formats/0/vic", json!(150), "0 to 128 and 193 to 255"),
        ("41 90", "/formats/0/vic", json!(97), "cannot be marked native"),
        ("41 10", "/formats", too_many, "takes 33 bytes"),
        ("65 030c00 1000", "/physical_address", json!("1.0.0"), "four hex digits"),
        ("e4 06 05 01 60", "/max_luminance_nits", json!(20000), "does not fit"),
        ("e2 0d 81", "/formats/0", json!("DTD 17"), "such as"),
    ] {
        let mut described = description(&edid_with(block));
        *described["extensions"][0]["data_blocks"][0].pointer_mut(place).unwrap() = value;
        let error = Edid::encode(&described).unwrap_err().to_string();
        assert!(error.starts_with("extensions[0].data_blocks[0]"), "{error}");
        assert!(error.contains(reason), "{error}");
    }
}
