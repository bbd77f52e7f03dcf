//! `encode` of descriptions.

use serde_json::{Value as Json, json};

use crate::support::*;

fn encode_edited(pointer: &str, key: &str, value: Json) -> Run {
    let mut described = description(&sound_edid());
    described.pointer_mut(pointer).unwrap()[key] = value;
    run_with(&["encode", "--to", "hex-line"], described.to_string())
}

#[test]
fn every_output_of_decode_gives_the_bytes_back() {
    let bytes = with_extensions(sound_edid(), &[&[0x99, 1, 2]]);
    for format in ["json", "jsonl", "toml"] {
        let described = run_with(&["decode", "--format", format], &bytes).exits(0).stdout;
        let encoded = run_with(&["encode", "--to", "hex-line"], described).exits(0);
        assert_eq!(
            (encoded.stdout.trim(), &*encoded.stderr),
            (&*hex::encode(&bytes), ""),
            "{format}"
        );
    }
}

#[test]
fn json_lines_give_an_edid_a_line() {
    let lines = run(&["decode", "examples/dumps", "--format", "jsonl"]).stdout;
    assert_eq!(
        run_with(&["encode", "--to", "hex-line"], &lines).exits(0).stdout.lines().count(),
        lines.lines().count()
    );
    run_with(&["encode"], &lines).is_refused(&["--to hex-line"]);
}

#[test]
fn a_file_gets_binary() {
    let scratch = Scratch::new();
    let path = scratch.path("out");
    run(&["encode", "panel:B116XTN02.3-3A", "-o", &path]).exits(0);
    assert_eq!(std::fs::read(path).unwrap(), sound_edid());
}

#[test]
fn a_failed_encode_leaves_the_old_file() {
    let scratch = Scratch::new();
    let path = scratch.file("out", "old");
    run_with(&["encode", "-o", &path], r#"{"base": {}}"#).is_refused(&["base.manufacturer"]);
    assert_eq!(std::fs::read(path).unwrap(), b"old");
}

#[test]
fn a_bad_value_is_refused_with_its_path() {
    encode_edited("/base/descriptors/0", "v_sync", json!(64))
        .is_refused(&["base.descriptors[0].v_sync", "0 to 63"]);
    encode_edited("/base", "gama", json!(2.2)).is_refused(&["did you mean \"gamma\""]);
    encode_edited("/base", "year", json!("2020")).is_refused(&["base.year", "1990 to 2245"]);
    encode_edited("/base/descriptors/2", "text", json!("14 characters!"))
        .is_refused(&["at most 13"]);
    let too_wide =
        json!([{"type": "timing", "h_active": 3840, "aspect": "16:9", "refresh_hz": 60}]);
    encode_edited("/base", "standard_timings", too_wide)
        .is_refused(&["standard_timings[0].h_active", "to 2288"]);
}

#[test]
fn rounding_is_reported() {
    let run = encode_edited("/base/descriptors/0", "pixel_clock_khz", json!(76_304)).exits(0);
    assert!(run.stderr.contains("76304 is stored as 76300"), "{}", run.stderr);
}

#[test]
fn an_edited_summary_is_said_not_to_count() {
    let mut report = run_with(&["decode", "--json"], sound_edid()).report();
    report["summary"]["year"] = json!(2020);
    assert!(run_with(&["encode"], report.to_string()).exits(0).stderr.contains("do not count"));
}
