//! `decode`, and the base block's fields.

use serde_json::json;

use crate::support::*;

/// The description of the sound EDID's second descriptor, once it is replaced by `bytes`.
fn second_descriptor(bytes: &[u8; 18]) -> serde_json::Value {
    description(&patched(sound_edid(), &[(0x48, bytes)]))["base"]["descriptors"][1].take()
}

#[test]
fn the_table_starts_with_what_the_panel_is() {
    insta::assert_snapshot!(run(&["decode", "panel:B156XTK01.0"]).exits(0).stdout);
}

#[test]
fn the_byte_map_covers_every_byte() {
    let report = run(&["decode", "panel:B140XW02-V4", "--bytes", "--json"]).exits(0).report();
    let offsets = report["bytes"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|row| row["offsets"].as_array().unwrap());
    let covered: std::collections::BTreeSet<_> =
        offsets.map(|offset| offset.as_u64().unwrap()).collect();
    assert!(covered.into_iter().eq(0..128));
    insta::assert_snapshot!(run(&["decode", "panel:B140XW02-V4", "--bytes"]).stdout);
}

#[test]
fn json_has_the_promised_names() {
    let report = run(&["decode", "panel:B116XTN02.3-3A", "--json"]).exits(0).report();
    assert_eq!((&report["schema"], &report["source"]), (&json!(1), &json!("panel:B116XTN02.3-3A")));
    assert_eq!(report["summary"]["product_code"], 9052);
    assert_eq!(report["summary"]["model"], "B116XTN02.3");
    assert_eq!(report["modes"][0]["h_back"], 166);
    assert_eq!(report["modes"][0]["refresh_hz"], 60.059);
    assert_eq!(report["edid"]["base"]["serial_number"], 0);
}

#[test]
fn damage_is_reported_and_still_decoded() {
    let mut bytes = sound_edid();
    bytes[127] ^= 1;
    assert_eq!(run_with(&["decode", "--json"], bytes).exits(0).rules(), ["checksum-wrong"]);
}

#[test]
fn escape_codes_in_a_name_stay_text() {
    let bytes = patched(sound_edid(), &[(0x48, b"\0\0\0\xFC\0\x1b[2J\n        ")]);
    for args in [&["decode"][..], &["decode", "--bytes"]] {
        let table = run_with(args, &bytes).exits(0).stdout;
        assert!(table.contains("\\x1b[2J") && !table.contains('\x1b'), "{table}");
    }
}

#[test]
fn range_limits_take_their_offsets() {
    let limits = second_descriptor(b"\0\0\0\xFD\x0E\x30\x69\x2D\x2E\x3C\x01\n      ");
    let rates = ["min_refresh_hz", "max_refresh_hz", "min_line_rate_khz", "max_line_rate_khz"];
    assert_eq!(rates.map(|key| limits[key].clone()), [48, 360, 300, 301]);
}

#[test]
fn a_cvt_code_offers_each_of_its_rates() {
    let bytes = patched(sound_edid(), &[(0x48, b"\0\0\0\xF8\0\x01\x57\x28\x29\0\0\0\0\0\0\0\0\0")]);
    let modes = run_with(&["decode", "--json"], bytes).report()["modes"].take();
    assert_eq!((&modes[1]["h_active"], &modes[1]["v_active"]), (&json!(1920), &json!(1200)));
    assert_eq!([&modes[1]["pixel_clock_khz"], &modes[2]["pixel_clock_khz"]], [193_250, 154_000]);
}

#[test]
fn colour_descriptors_are_numbers() {
    let point = second_descriptor(b"\0\0\0\xFB\0\x01\0\x50\x54\x78\0\0\0\0\0\n  ");
    assert_eq!(
        point["white_points"],
        json!([{"index": 1, "x": 0.3125, "y": 0.3281, "gamma": 2.2}])
    );
    assert_eq!(second_descriptor(b"\0\0\0\xF9\0\x03\xFF\xFF\0\0\0\0\0\0\0\0\0\0")["red_a3"], -0.01);
}

#[test]
fn dells_revision_byte_is_no_character() {
    let descriptors = description(&printed_edid("B116XTN02.3-296KC"))["base"]["descriptors"].take();
    let part = json!({"type": "part_number", "part_number": "296KC", "revision": 128, "supplier_part_number": "B116XTN"});
    assert_eq!((&descriptors[2], &descriptors[3]["type"]), (&part, &json!("dell_features")));
}

#[test]
fn spwgs_module_revision_is_not_read_as_flags() {
    let bytes = patched(printed_edid("B140XW02-V4"), &[(0x59, &[0x80]), (0x6F, &[0xFE])]);
    let report = run_with(&["decode", "--json"], bytes).report();
    assert_eq!(report["edid"]["base"]["descriptors"][1]["signal"]["module_revision"], 0x80);
    assert_eq!(report["edid"]["base"]["descriptors"][3]["lvds_channels"], 1);
    assert_eq!(report["modes"][1]["interlaced"], false);
}

#[test]
fn a_standard_timing_that_is_no_dmt_has_a_formula_only_from_edid_1_2_on() {
    let origins = |revision| {
        let bytes = patched(sound_edid(), &[(0x13, &[revision]), (0x26, b"\x81\x80\x81\x8C")]);
        column(&run_with(&["decode", "--json"], bytes).report()["modes"], "origin")
    };
    assert_eq!(origins(1), ["DTD 1", "DMT 0x23"]);
    assert_eq!(origins(2), ["DTD 1", "DMT 0x23", "GTF"]);
}

#[test]
fn a_manufacturer_may_be_typed_in_small_letters() {
    let mut described = description(&sound_edid());
    described["base"]["manufacturer"] = "auo".into();
    assert_eq!(panelscope::edid::Edid::encode(&described).unwrap().edid.bytes(), sound_edid());
}

#[test]
fn numbers_and_flags_may_be_typed_in_quotes() {
    let bytes =
        patched(sound_edid(), &[(0x0A, &[0x5C, 0x23]), (0x10, &[12, 24]), (0x17, &[120, 2])]);
    let encoded = |edits: &[(&str, &str)]| {
        let mut described = description(&bytes);
        described["schema"] = "1".into();
        for (place, typed) in edits {
            *described["base"].pointer_mut(place).unwrap() = (*typed).into();
        }
        panelscope::edid::Edid::encode(&described).map(|it| it.edid.bytes().to_vec())
    };
    let quoted = [
        ("/product_code", "0x235C"),
        ("/features/color_encodings", "RGB\u{a0}4:4:4"),
        ("/week", "12"),
        ("/year", "2014"),
        ("/gamma", "2.2"),
        ("/features/preferred_timing", "True"),
    ];
    assert_eq!(encoded(&quoted).unwrap(), bytes);
    for wrong in [("/year", "2014.5"), ("/gamma", "NaN"), ("/features/standby", "maybe")] {
        assert!(encoded(&[wrong]).is_err(), "{wrong:?}");
    }
}

/// JSON lines reuse the text of a standard mode from one dump to the next.
#[test]
fn json_lines_hold_the_same_modes_as_indented_json() {
    let lot = [&["41 10"][..], &["41 10  e2 0d 10"], &["", "41 10"], &["e2 0e 10"]].map(|ctas| {
        let blocks = ctas.iter().map(|it| crate::cta::cta_block(0, &crate::cta::unhex(it)));
        let blocks: Vec<_> = blocks.collect();
        let blocks: Vec<_> = blocks.iter().map(Vec::as_slice).collect();
        hex::encode(with_extensions(sound_edid(), &blocks)) + "\n"
    });
    let printed = |format| run_with(&["decode", "-", "--format", format], lot.concat()).stdout;
    let indented: Vec<serde_json::Value> = serde_json::from_str(&printed("json")).unwrap();
    let lines: Vec<serde_json::Value> =
        printed("jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((lines.len(), &lines), (4, &indented));
}

#[test]
fn the_result_goes_to_a_file_only_if_it_is_whole_and_the_file_is_no_input() {
    let scratch = Scratch::new();
    let (dump, target) = (scratch.file("lot/a", sound_edid()), scratch.path("out"));
    assert!(run(&["decode", &dump, "--json", "-o", &target]).exits(0).stdout.is_empty());
    run(&["decode", &dump, "absent", "-o", &target]).refuses(&["was not written"]);
    assert_eq!(std::fs::read_to_string(target).unwrap(), run(&["decode", &dump, "--json"]).stdout);
    run(&["decode", &scratch.path("lot"), "-o", &dump]).refuses(&["is an input"]);
}
