//! Slips of the hand and unsound inputs never pass unremarked, and cost no file.

use std::fs;

use crate::support::*;

const SLIPPED: &str = "examples/damaged/slipped.hex";

#[test]
fn timings_from_a_damaged_dump_do_not_pass() {
    for (dump, rule) in
        [(fs::read(SLIPPED).unwrap(), "bytes-shifted"), (vec![0; 128], "read-failed")]
    {
        let run = run_with(&["timing-check", "--json"], dump).exits(1);
        assert_eq!((&*run.rules()[0], &run.report()["passed"]), (rule, &false.into()));
    }
}

#[test]
fn a_baseline_replaces_only_a_baseline() {
    let scratch = Scratch::new();
    let write = |path: &str| run(&["check", "panel:B140XW02-V4", "--write-baseline", path]);
    let dump = scratch.file("unit.bin", sound_edid());
    write(&dump).refuses(&["unit.bin exists and is no baseline"]);
    assert_eq!(fs::read(dump).unwrap(), sound_edid());
    for _ in 0..2 {
        write(&scratch.path("known.json")).exits(0);
    }
}

#[test]
fn another_model_than_the_named_panel_is_noticed() {
    let is_noticed = |panel| {
        let run = run_with(&["check", "--panel", panel, "--json"], sound_edid());
        run.rules().contains(&"datasheet-identity".into())
    };
    let panels = ["B116XTN02.3-3A", "B116XTN02.3-296KC", "B156XTK01.0"];
    assert_eq!(panels.map(is_noticed), [false, true, true]);
}

#[test]
fn limits_that_nobody_has_reviewed_are_said_to_be_so() {
    for command in ["check", "timing-check"] {
        let rules = |input| run(&[command, input, "--json"]).rules();
        assert!(rules("examples/datasheet.txt").contains(&"panel-not-reviewed".into()));
        assert!(!rules("panel:B156XTK01.0").contains(&"panel-not-reviewed".into()));
    }
}

#[test]
fn encode_names_the_damage_that_it_keeps_and_offers_no_checksum_for_it() {
    let notes = run(&["encode", SLIPPED]).exits(0).stderr;
    assert!(notes.contains("bytes-shifted") && !notes.contains("wrong_checksum"), "{notes}");
    let edited = run(&["encode", "panel:B156XTK01.0", "--set", "base.descriptors[0].v_blank=2"]);
    assert!(edited.exits(0).stderr.contains("porch-negative"));
}

#[test]
fn diff_says_that_a_side_is_damaged_or_that_pins_were_not_compared() {
    let rules = |new| run(&["diff", "examples/dumps/B133XW01-V7.hex", new, "--json"]).rules();
    assert_eq!(rules(SLIPPED), ["compared-dump-damaged"]);
    assert_eq!(rules("examples/dumps/B156XTK01.0.hex"), ["not-compared"]);
    assert_eq!(rules("examples/dumps/B133XW01-V7.hex"), [""; 0]);
}

#[test]
fn a_failed_read_is_not_described_as_a_display() {
    let shown = run_with(&["decode"], [0xFF; 128]).exits(0).stdout;
    assert!(shown.contains("read-failed") && !shown.contains("inches"), "{shown}");
}

#[test]
fn a_dash_for_the_output_is_standard_output() {
    let written = run(&["encode", "panel:B116XTN02.3-3A", "--to", "hex-line", "-o", "-"]).exits(0);
    assert_eq!(written.stdout.trim(), hex::encode(sound_edid()));
}

#[test]
fn the_wrong_kind_of_input_gets_advice() {
    run(&["decode"]).refuses(&["standard input is empty; name an INPUT"]);
    run(&["panel", "show", "examples/dumps/B140XW02-V4.hex"]).refuses(&["it is an EDID"]);
    let introduced = format!("Here it is:\n{}", description(&sound_edid()));
    run_with(&["encode"], introduced).refuses(&["other text before a description"]);
    let several = run(&["decode", "examples/dumps", "--format", "toml"]).exits(2);
    assert!(several.stdout.is_empty() && several.stderr.contains("FILE#2"));
}

#[test]
fn a_panel_file_in_a_code_page_is_read_with_a_note() {
    let scratch = Scratch::new();
    let show = |content: &[u8]| run(&["panel", "show", &scratch.file("panel", content), "--json"]);
    let legacy = show(b"name = \"\xC9cran\"").exits(0);
    assert!(legacy.report()["name"] == "Écran" && legacy.stderr.contains("Windows-1252"));
    assert_eq!(show("name = \"Écran\"".as_bytes()).exits(0).stderr, "");
}

#[test]
fn a_newcomers_first_words_lead_somewhere() {
    let dump = "examples/dumps/B140XW02-V4.hex";
    assert_eq!(run(&[dump, "--json"]).exits(0).stdout, run(&["decode", dump, "--json"]).stdout);
    assert!(run(&["verify", dump]).exits(0).stdout.contains("sound"));
    run(&["absent.bin"]).refuses(&["absent.bin: no such file"]);
    run(&["decod"]).refuses(&["decode"]);
    let instead = [
        ("compare", "diff"),
        ("info", "decode"),
        ("edit", "encode"),
        ("fix", "--fix"),
        ("checksum", "verify-checksum"),
    ];
    for (word, command) in instead {
        run(&[word, dump]).refuses(&[command]);
    }
}

#[test]
fn an_ending_that_names_another_format_gets_a_note() {
    let scratch = Scratch::new();
    let notes = |command, name, flags: &[&str]| {
        run(&[&[command, "panel:B140XW02-V4", "-o", &scratch.path(name)], flags].concat())
            .exits(0)
            .remarks()
    };
    assert!(notes("decode", "a.json", &[]).contains("add --format json"));
    assert!(notes("encode", "a.HEX", &[]).contains("add --to hex"));
    assert_eq!(notes("decode", "b.json", &["--json"]) + &notes("encode", "b.bin", &[]), "");
}

#[test]
fn a_near_miss_is_pointed_the_right_way() {
    run(&["check", "panel:B140XW02-V4", "-o", "out"]).refuses(&["> FILE"]);
    run(&["timing-check", "examples/board.dts"]).refuses(&["--board"]);
}
