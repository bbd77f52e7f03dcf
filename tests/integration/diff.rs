//! `diff` of two EDIDs.

use panelscope::edid::Edid;

use crate::support::*;

fn diff_with(new: Vec<u8>, options: &[&str]) -> Run {
    let scratch = Scratch::new();
    run_with(&[&["diff", &scratch.file("old", sound_edid()), "-", "--json"], options].concat(), new)
}

#[test]
fn the_table_gives_fields_offsets_and_what_follows() {
    let mended =
        patched(printed_edid("B116XTN02.3-296KC"), &[(0x41, &[0]), (0x4B, &[0x70]), (0x53, &[0])]);
    insta::assert_snapshot!(
        run_with(&["diff", "panel:B116XTN02.3-296KC", "-"], mended).exits(1).stdout
    );
}

#[test]
fn an_inserted_entry_is_one_change() {
    let scratch = Scratch::new();
    let old = scratch.file("old", patched(sound_edid(), &[(0x26, b"\x81\x80\xD1\xC0")]));
    let new = patched(sound_edid(), &[(0x26, b"\x61\x40\x81\x80\xD1\xC0")]);
    let report = run_with(&["diff", &old, "-", "--json"], new).exits(1).report();
    assert_eq!(column(&report["changes"], "path"), ["base.standard_timings[0]"]);
}

#[test]
fn a_count_that_is_no_longer_computed_shows_on_both_sides() {
    let miscounted = patched(sound_edid(), &[(126, &[1])]);
    let table = run_with(&["diff", "panel:B116XTN02.3-3A", "-"], miscounted).exits(1).stdout;
    assert!(table.contains("Extension count: 0 -> 1"), "{table}");
}

#[test]
fn a_field_of_another_kind_is_spelt_by_its_labels() {
    let old = patched(sound_edid(), &[(0x13, &[3, 0x80])]);
    let [old, new] =
        [old.clone(), patched(old, &[(0x14, &[0])])].map(|it| Edid::parse(&it).unwrap());
    let said = panelscope::diff::edids(&old, &new, &[]).unwrap().changes[0].to_string();
    assert!(
        said.starts_with("Input: digital (DFP 1.x compatible: no) -> analog (Signal"),
        "{said}"
    );
}

#[test]
fn serial_date_and_paths_can_be_ignored() {
    let unit = || patched(sound_edid(), &[(0x0C, &[7]), (0x10, &[9]), (0x17, &[0x64])]);
    let report = diff_with(unit(), &["--ignore", "serial", "--ignore", "date"]).exits(1).report();
    assert_eq!(column(&report["changes"], "path"), ["base.gamma"]);
    assert_eq!(diff_with(unit(), &["--ignore", "base"]).exits(0).report()["same"], true);
    diff_with(unit(), &["--ignore", "base.gama"]).refuses(&["did you mean base.gamma"]);
}

#[test]
#[ignore = "needs the reference data"]
fn the_shipped_296kc_differs_from_its_datasheet_in_five_fields() {
    let shipped = reference("field-dumps/B116XTN02.3-296KC.bin");
    let report = run(&["diff", "panel:B116XTN02.3-296KC", &shipped, "--json"]).exits(1).report();
    let fields = ["[0].v_front", "[0].v_sync", "[1].h_blank", "[1].v_front", "[1].v_sync"];
    assert_eq!(
        column(&report["changes"], "path"),
        fields.map(|field| format!("base.descriptors{field}"))
    );
}

#[test]
fn a_difference_is_a_failure_in_the_ci_formats() {
    let diff = |format, gamma| {
        let new = patched(sound_edid(), &[(0x17, &[gamma])]);
        run_with(&["diff", "panel:B116XTN02.3-3A", "-", "--format", format], new)
    };
    assert!(diff("junit", 100).exits(1).stdout.contains(r#"<failure type="field-changed""#));
    assert!(diff("junit", 120).exits(0).stdout.contains(r#"tests="1" failures="0""#));
    let annotation = diff("github", 100).exits(1).stdout;
    assert!(annotation.starts_with("::error ") && annotation.contains("2.2 -> 2"), "{annotation}");
    assert_eq!(diff("github", 120).exits(0).stdout, "");
}

#[test]
fn an_unread_byte_is_neither_a_change_nor_the_same() {
    let scratch = Scratch::new();
    let torn = scratch.file("torn", edited_panel("B116XTN02.3-3A", &[("06af5c23", "06af??23")]));
    let diff = |new| run_with(&["diff", &torn, "-", "--json"], new);
    diff(sound_edid()).refuses(&["0x0A could not be read"]);
    let changed = diff(patched(sound_edid(), &[(0x17, &[100])])).exits(1);
    assert_eq!(column(&changed.report()["changes"], "path"), ["base.gamma"]);
    assert_eq!(changed.rules(), ["not-compared"]);
}
