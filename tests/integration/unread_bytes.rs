//! No value, change or finding rests on a byte that was not read.

use proptest::prelude::*;
use serde_json::{Value as Json, json};

use crate::support::*;

/// A panel file whose EDID lacks the bytes at `unread`.
fn torn(bytes: &[u8], unread: &[usize]) -> String {
    let digits = bytes.iter().enumerate().map(|(at, byte)| match unread.contains(&at) {
        true => "??".into(),
        false => format!("{byte:02x}"),
    });
    format!("name = 'P'\nedid_hex = '{}'\n", String::from_iter(digits))
}

fn television() -> Vec<u8> {
    with_extensions(sound_edid(), &[b"\x02\x03\x0C\x00\x23\x09\x07\x07\x43\x10\x04\x01"])
}

fn diff(old: impl AsRef<[u8]>, new: impl AsRef<[u8]>, options: &[&str]) -> Run {
    let scratch = Scratch::new();
    run_with(&[&["diff", &scratch.file("old", old), "-", "--json"], options].concat(), new)
}

#[test]
fn decode_and_report_show_no_stand_in() {
    // The year, the input and the high byte of the clock.
    let file = torn(&sound_edid(), &[0x11, 0x14, 0x37]);
    for options in [&[][..], &["--bytes"], &["--paths"], &["--json"], &["--format", "csv"]] {
        let shown = run_with(&[&["decode", "-"], options].concat(), &file).exits(0).stdout;
        assert!(!["1990", "analog", "2060"].iter().any(|it| shown.contains(it)), "{shown}");
        assert!(shown.contains("AUO") && (shown.contains("not read") || shown.contains("??")));
    }
    let page = run_with(&["report", "-"], &file).exits(1).stdout;
    assert!(!page.contains("1990") && !page.contains("analog") && page.contains("not read"));

    let report = run_with(&["decode", "-", "--json"], &file).report();
    assert_eq!((&report["summary"]["year"], &report["modes"]), (&Json::Null, &json!([])));
    assert_eq!(report["edid"]["base"]["descriptors"][0]["h_active"], 1366);
    let description = run_with(&["decode", "-", "--format", "toml"], &file).stdout;
    run_with(&["encode"], description).refuses(&["base.year"]);
}

#[test]
fn check_judges_nothing_by_an_unread_byte_of_an_extension() {
    let run = run_with(&["check", "-", "--json"], torn(&television(), &[0x88])).exits(1);
    assert_eq!(run.rules(), ["byte-unread", "findings-withheld"]);
}

#[test]
fn a_field_that_is_read_in_part_and_an_entry_of_unknown_kind_are_no_changes() {
    let new = patched(television(), &[(0x17, &[100]), (0x36, &[0x10, 0x20]), (0x5F, b"X")]);
    let report = diff(television(), torn(&new, &[0x37, 0x5D, 0x84]), &[]).exits(1).report();
    assert_eq!(column(&report["changes"], "path"), ["base.gamma"]);
    assert_eq!((&report["effects"], &report["partial"]), (&json!([]), &json!(true)));
}

#[test]
fn a_descriptor_that_is_known_by_its_ending_is_not_removed_with_it() {
    let dell = printed_edid("B116XTN02.3-296KC");
    diff(&dell, torn(&dell, &[0x7B, 0x7C]), &[]).refuses(&["0x7B-0x7C could not be read"]);
}

#[test]
fn a_block_that_the_dump_lacks_is_not_removed() {
    diff(television(), &television()[..128], &[]).refuses(&["0x80-0xFF could not be read"]);
}

#[test]
fn a_slip_in_another_unit_is_named_as_damage() {
    let mut other = patched(sound_edid(), &[(0x0C, &[7])]);
    other.remove(0x30);
    other.push(0xFF);
    let run = diff(sound_edid(), other, &["--ignore", "serial"]).exits(1);
    assert_eq!(run.rules(), ["bytes-shifted"]);
    assert_eq!((&run.report()["changes"], &run.report()["same"]), (&json!([]), &json!(false)));
}

#[test]
fn what_an_import_missed_is_not_removed() {
    let old = "name = 'P'\nmechanical.weight_g.max = 220\nsupply.power_w.max = 0.8";
    let new = "name = 'P'\nsupply.power_w.max = 0.7\n";
    let paths = |new: String| column(&diff(old, new, &[]).exits(1).report()["changes"], "path");
    assert!(paths(new.into()).contains(&"mechanical.weight_g".into()));
    assert_eq!(paths(format!("{new}unread.mechanical = 'a picture'")), ["supply.power_w"]);
    let run = diff(old, format!("needs_review = true\n{new}"), &[]);
    assert!(run.stdout.contains("not read from the new datasheet, so compare them yourself: mech"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn an_edid_never_differs_from_a_part_of_itself(unread in prop::collection::vec(8..256usize, 1..6)) {
        let whole = panelscope::document::parse("whole", television()).next().unwrap().unwrap();
        let part = torn(&television(), &unread).into_bytes();
        let part = panelscope::document::parse("part", part).next().unwrap().unwrap();
        for (old, new) in [(&whole, &part), (&part, &whole)] {
            let compared = panelscope::diff::documents(old, new, &[]);
            prop_assert!(compared.is_err(), "{compared:?}");
        }
    }
}
