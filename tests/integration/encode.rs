//! `encode` of descriptions.

use std::process::Command;

use panelscope::dump::Form;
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
    run_with(&["encode"], &lines).refuses(&["--to hex-line"]);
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
    run_with(&["encode", "-o", &path], r#"{"base": {}}"#).refuses(&["base.manufacturer"]);
    assert_eq!(std::fs::read(path).unwrap(), b"old");
}

#[test]
fn a_bad_value_refuses_with_its_path() {
    encode_edited("/base/descriptors/0", "v_sync", json!(64))
        .refuses(&["base.descriptors[0].v_sync", "0 to 63"]);
    encode_edited("/base", "gama", json!(2.2)).refuses(&["did you mean \"gamma\""]);
    encode_edited("/base", "year", json!("MMXX")).refuses(&["base.year", "1990 to 2245"]);
    encode_edited("/base/descriptors/2", "text", json!("14 characters!")).refuses(&["at most 13"]);
    let too_wide =
        json!([{"type": "timing", "h_active": 3840, "aspect": "16:9", "refresh_hz": 60}]);
    encode_edited("/base", "standard_timings", too_wide)
        .refuses(&["standard_timings[0].h_active", "to 2288"]);
}

#[test]
fn rounding_is_reported() {
    let run = encode_edited("/base/descriptors/0", "pixel_clock_khz", json!(76_304)).exits(0);
    assert!(run.remarks().contains("76304 is stored as 76300"), "{}", run.stderr);
}

#[test]
fn an_edited_summary_is_said_not_to_count() {
    let mut report = run_with(&["decode", "--json"], sound_edid()).report();
    report["summary"]["year"] = json!(2020);
    assert!(run_with(&["encode"], report.to_string()).exits(0).remarks().contains("do not count"));
}

/// Two blocks, with text that would end a comment or a string if a form quoted it.
fn awkward_edid() -> Vec<u8> {
    with_extensions(patched(sound_edid(), &[(0x5D, b"\xFC\0*/\"\\??/%{};\\\n")]), &[&[0x02, 3]])
}

#[test]
fn every_form_reads_back() {
    let bytes = awkward_edid();
    for form in Form::ALL.iter().map(|form| form.name()).chain(["table"]) {
        let written = command().args(["encode", "--to", form]).write_stdin(&*bytes).output();
        let read = run_with(&["encode", "--to", "hex-line"], written.unwrap().stdout);
        assert_eq!(read.stdout.trim(), hex::encode(&bytes), "{form}: {}", read.stderr);
    }
}

#[test]
fn the_table_has_a_row_a_byte() {
    let table = run_with(&["encode", "--to", "table"], sound_edid()).exits(0).stdout;
    assert!(table.lines().all(|row| row.len() <= 80));
    insta::assert_snapshot!(table);
}

#[test]
fn the_inf_names_the_monitor_as_windows_does() {
    let inf = run_with(&["encode", "--to", "inf"], awkward_edid()).exits(0).stdout;
    assert!(inf.contains("\"MONITOR\\AUO235C\"\r\n") && inf.contains("\"1\",0x01,0x02,0x03,"));
}

#[test]
fn an_inf_reads_back_whatever_its_extension_holds() {
    for extension in [&[0x99, 1, 2, 3][..], &[0xFF; 127]] {
        let bytes = with_extensions(sound_edid(), &[extension]);
        let inf = run_with(&["encode", "--to", "inf"], &bytes).exits(0).stdout;
        assert_eq!(
            run_with(&["encode", "--to", "hex-line"], inf).stdout.trim(),
            hex::encode(bytes)
        );
    }
}

#[test]
#[ignore = "needs cc and dtc"]
fn the_compilers_take_their_forms() {
    let scratch = Scratch::new();
    let c_flags = ["-c", "-Wall", "-Wextra", "-Werror"];
    for (form, compiler, flags) in [("c", "cc", &c_flags[..]), ("dts", "dtc", &[])] {
        let (source, object) = (scratch.path(&format!("edid.{form}")), scratch.path(form));
        run_with(&["encode", "--to", form, "-o", &source], awkward_edid()).exits(0);
        let compiled = Command::new(compiler).args(flags).args([&source, "-o", &object]).output();
        assert_eq!(String::from_utf8_lossy(&compiled.unwrap().stderr), "");
        assert!(std::fs::read(object).unwrap().windows(256).any(|run| run == awkward_edid()));
    }
}

#[test]
fn padding_is_erased_eeprom() {
    let padded = run_with(&["encode", "--to", "hex-line", "--pad", "2k"], sound_edid()).exits(0);
    assert_eq!(padded.stdout.trim(), hex::encode(sound_edid()) + &"ff".repeat(2048 - 128));
    let binary = run_with(&["encode", "--to", "bin", "--pad", "256"], sound_edid());
    assert!(binary.remarks().contains("Linux refuses a padded"));
    run_with(&["encode", "--pad", "128"], awkward_edid()).refuses(&["has 256 bytes"]);
    run_with(&["encode", "--pad", "256", "--to", "inf"], sound_edid()).refuses(&["--pad"]);
    run_with(&["encode", "--pad", "99999999999"], sound_edid()).refuses(&["up to 1024k"]);
}

#[test]
fn the_input_is_not_overwritten() {
    let scratch = Scratch::new();
    let path = scratch.file("dump", sound_edid());
    run(&["encode", &path, "--to", "c", "-o", &path]).refuses(&["is an input"]);
    assert_eq!(std::fs::read(path).unwrap(), sound_edid());
}

fn set(bytes: &[u8], assignments: &[&str]) -> Run {
    let flags = assignments.iter().flat_map(|assignment| ["--set", assignment]);
    run_with(&["encode", "--to", "hex-line"].into_iter().chain(flags).collect::<Vec<_>>(), bytes)
}

#[test]
fn set_changes_one_field_and_the_checksum() {
    for (assignment, offset, patch) in [
        ("base.serial_number=0x01020304", 0x0C, &b"\x04\x03\x02\x01"[..]),
        (".edid.base.year=2020", 0x11, b"\x1E"),
        ("base.week=model year", 0x10, b"\xFF"),
        ("base.manufacturer=boe", 0x08, b"\x09\xE5"),
        ("base.week=07", 0x10, b"\x07"),
        ("base.gamma=2.4", 0x17, b"\x8C"),
        ("base.features.standby=yes", 0x18, b"\x82"),
        ("base.descriptors[0].h_sync=260", 0x3F, b"\x04\x36\x10"),
        ("base.descriptors[2].text=1234", 0x5F, b"1234\n"),
        ("base.descriptors[2].text=a=b", 0x5F, b"a=b\n"),
        ("base.established_timings=[5]", 0x23, b"\x20"),
    ] {
        let expected = hex::encode(patched(sound_edid(), &[(offset, patch)]));
        assert_eq!(
            set(&sound_edid(), &[assignment]).exits(0).stdout.trim(),
            expected,
            "{assignment}"
        );
    }
}

#[test]
fn set_adds_and_removes_entries() {
    let extended = with_extensions(sound_edid(), &[&[0x99]]);
    assert_eq!(set(&extended, &["extensions[0]=null"]).stdout.trim(), hex::encode(sound_edid()));
    let added = set(&sound_edid(), &[r#"extensions[0]={"type":"unknown","tag":153}"#]);
    assert_eq!(added.stdout.trim(), hex::encode(extended));
}

#[test]
fn set_takes_a_mode_for_a_timing() {
    let written = set(&sound_edid(), &["base.descriptors[1]=vic:4"]).exits(0).stdout;
    let modes = &run_with(&["decode", "--json"], written).report()["modes"];
    assert_eq!([&modes[1]["h_active"], &modes[1]["pixel_clock_khz"]], [1280, 74_250]);
}

#[test]
fn new_text_gets_the_usual_padding() {
    let odd = patched(sound_edid(), &[(0x63, &[0; 9])]);
    let expected = patched(sound_edid(), &[(0x5F, b"Panel\n")]);
    assert_eq!(set(&odd, &["base.descriptors[2].text=Panel"]).stdout.trim(), hex::encode(expected));
}

#[test]
fn the_changes_that_diff_prints_can_be_set() {
    let panels = ["B133XW01-V7", "B140XW02-V4"];
    let [old, new] = panels.map(|name| format!("panel:{name}"));
    let diff = run(&["diff", &old, &new, "--json"]).report();
    let is_field = |path: &str| path.starts_with("base.") && !path.ends_with(']');
    let changes = diff["changes"].as_array().unwrap().iter();
    let changes: Vec<_> =
        changes.filter(|change| is_field(change["path"].as_str().unwrap())).collect();
    let spell = |change: &&Json| format!("{}={}", change["path"].as_str().unwrap(), change["new"]);
    let assignments: Vec<_> = changes.iter().map(spell).collect();
    let assignments: Vec<_> = assignments.iter().map(String::as_str).collect();
    let result = set(&printed_edid(panels[0]), &assignments).exits(0).stdout;
    let up_to_second_descriptor = hex::encode(&printed_edid(panels[1])[..0x48]);
    assert!(result.starts_with(&up_to_second_descriptor), "{result}");
}

#[test]
fn a_bad_assignment_refuses_with_the_reason() {
    for (assignment, phrase) in [
        ("base.year", "PATH=VALUE"),
        ("base..year=1", "PATH=VALUE"),
        ("summary.year=2020", "do not count"),
        ("base.yaer=2020", "did you mean \"year\""),
        ("base.featurs.standby=true", "did you mean \"features\""),
        ("base.year=2020.5", "found 2020.5, expected a whole number"),
        ("base.year=null", "base.year: missing"),
        (
            r#"base.screen={"type":"size"}"#,
            "width_cm: missing; expected a whole number, 0 to 255; also missing: height_cm",
        ),
        ("base.year.month=1", "base.year: is a single value"),
        ("base.descriptors[9].text=A", "has no entry 9"),
        ("base.descriptors[0].h_sync=1024", "0 to 1023"),
        ("base.descriptors[2].text=12345678901234", "at most 13"),
    ] {
        set(&sound_edid(), &[assignment]).refuses(&[phrase]);
    }
}

#[test]
fn a_wrong_checksum_outlasts_an_edit_until_it_is_removed() {
    let mut damaged = sound_edid();
    damaged[127] = 0;
    let kept = set(&damaged, &["base.year=2020"]).exits(0);
    assert!(kept.stdout.ends_with("00\n") && kept.remarks().contains("base.wrong_checksum=null"));
    let mended = set(&damaged, &["base.wrong_checksum=null"]).exits(0);
    assert_eq!(mended.stdout.trim(), hex::encode(sound_edid()));
    assert!(mended.stderr.starts_with("changed: ") && !mended.remarks().contains("note"));
}
