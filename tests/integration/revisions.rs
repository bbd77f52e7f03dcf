//! From the changes between two revisions to a decision.

use crate::support::*;

fn diff(old: &[u8], new: &[u8], options: &[&str]) -> Run {
    let scratch = Scratch::new();
    run_with(&[&["diff", &scratch.file("old", old), "-"], options].concat(), new)
}

fn revised(patches: &[(usize, &[u8])]) -> Vec<u8> {
    patched(sound_edid(), patches)
}

#[test]
fn the_weightiest_changes_lead() {
    let new = revised(&[(0x0C, &[7]), (0x17, &[100]), (0x3C, &[32])]);
    let table = diff(&sound_edid(), &new, &[]).exits(1).stdout;
    assert!(table.starts_with("  Result  1 change affects how it is driven; the other 2 affect"));
    for shown in [table, diff(&sound_edid(), &new, &["--format", "html"]).stdout] {
        let places =
            ["Vertical blanking", "Gamma", "Serial number"].map(|it| shown.find(it).unwrap());
        assert!(places.is_sorted(), "{shown}");
    }
    let quiet = diff(&sound_edid(), &new, &["--ignore", "drive"]).stdout;
    assert!(!quiet.contains("What follows") && !quiet.contains("none affects"), "{quiet}");
}

#[test]
fn a_vendors_descriptor_is_named_and_not_spelt_out() {
    let table = diff(&printed_edid("B116XTN02.3-296KC"), &sound_edid(), &[]).stdout;
    let identity = table.split_once("Identity:").unwrap().1;
    assert!(identity.contains("removed Dell features\n") && !table.contains("Outdoor"), "{table}");
}

#[test]
fn findings_are_cured_or_introduced_and_a_lasting_one_is_neither() {
    let [faulty, worse] = [0x0F, 0x0E].map(|lines| revised(&[(0x3C, &[lines - 8])]));
    let rules = |old, new, key| column(&diff(old, new, &["--json"]).report()[key], "rule");
    let (sound, rule) = (sound_edid(), "porch-negative".to_owned());
    assert!(rules(&sound, &faulty, "introduced").contains(&rule));
    assert!(rules(&faulty, &sound, "cured").contains(&rule));
    assert!(rules(&faulty, &worse, "cured").is_empty());
    assert!(!rules(&faulty, &worse, "introduced").contains(&rule));
}

#[test]
fn a_baseline_agrees_to_values_and_not_to_fields() {
    let scratch = Scratch::new();
    let (file, agreed) = (scratch.path("agreed.json"), revised(&[(0x1B, &[0x90])]));
    diff(&sound_edid(), &agreed, &["--write-baseline", &file]).exits(0);
    let against = |new: &[u8]| diff(&sound_edid(), new, &["--baseline", &file, "--json"]);
    assert_eq!(against(&agreed).exits(0).report()["agreed"], 1);
    against(&revised(&[(0x1B, &[0x8F])])).exits(1);
    let further = against(&patched(agreed.clone(), &[(0x11, &[30])])).exits(1).report();
    assert_eq!(column(&further["changes"], "path"), ["base.year"]);

    let other = scratch.file("notes", "mine");
    diff(&sound_edid(), &agreed, &["--write-baseline", &other]).refuses(&["is no baseline"]);
    diff(&sound_edid(), &agreed, &["--baseline", &other]).refuses(&["not a baseline"]);
    let slipped = ["diff", "panel:B133XW01-V7", "examples/damaged/slipped.hex"];
    run(&[&slipped[..], &["--write-baseline", &file]].concat()).exits(1);
}

#[test]
fn a_datasheets_value_has_its_label_unit_and_place() {
    let sheet = std::fs::read_to_string("examples/datasheet.txt").unwrap();
    let args = ["diff", "--panels", "examples/datasheet.txt", "-", "--json"];
    let report = run_with(&args, format!("\n{}", sheet.replace("1000", "1100"))).exits(1).report();
    let change = entry(&report["changes"], "path", "timing.v_total");
    assert_eq!((&change["label"], &change["unit"]), (&"Vertical total".into(), &"lines".into()));
    let [old, new] = ["old_place", "new_place"].map(|key| change[key]["line"].as_u64().unwrap());
    assert_eq!(old + 1, new);
}

#[test]
fn edids_can_rule_a_swap_out_and_never_in() {
    let swap = |new: &[u8]| diff(&sound_edid(), new, &["--panels", "--json"]);
    let same = swap(&sound_edid()).exits(0);
    assert!(same.report()["replacement"] == "maybe" && same.stdout.contains("pinout"));

    let faster = swap(&revised(&[(0x36, &[0x9C, 0x3B])])).exits(1);
    assert!(faster.stdout.contains("needs 2 lanes at 2.7 Gbit/s against 1 lane"), "{faster:?}");
    assert!(faster.rules().contains(&"replacement-timing".into()));
    assert_eq!(faster.report()["replacement"], "maybe");

    assert_eq!(swap(&revised(&[(0x14, &[0x92])])).exits(1).report()["replacement"], "no");
    let larger = swap(&printed_edid("B156XTK01.0"));
    assert!(larger.rules().contains(&"replacement-size".into()));
    assert_eq!(entry(&larger.report()["compared"], "label", "Resolution")["new"], "1366x768");
}
