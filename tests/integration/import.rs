//! Datasheets as input, and `panel import`.

mod bring_up;
mod doubts;
mod edid_tables;
mod pdf;
mod pdf_engine;
mod reference;
mod review;
mod timing_tables;
mod whole_panel;

use std::fs;

use crate::support::{Scratch, command, entry, run, run_with, sound_edid};

const EXAMPLE: &str = "examples/datasheet.txt";

fn example() -> String {
    fs::read_to_string(EXAMPLE).unwrap()
}

#[test]
fn the_panel_file_is_marked_for_review_and_can_be_used() {
    let scratch = Scratch::new();
    let file = scratch.path("panel.toml");
    assert_eq!(run(&["panel", "import", EXAMPLE, "-o", &file]).exits(0).stdout, "");
    insta::assert_snapshot!(fs::read_to_string(&file).unwrap());
    let shown = run(&["panel", "show", &file, "--json"]).exits(0).report();
    let imported = run(&["panel", "import", EXAMPLE, "--json"]).exits(0).report();
    assert_eq!(imported["needs_review"], true);
    for key in ["schema", "name", "needs_review", "edid_hex", "timing"] {
        assert_eq!(shown[key], imported[key], "{key}");
    }
}

#[test]
fn columns_that_disagree_fail_a_strict_check() {
    let run = run(&["check", "examples/datasheet.txt", "--strict", "--json"]).exits(1);
    assert_eq!(
        entry(&run.report()["findings"], "rule", "datasheet-bytes-disagree")["offset"],
        0x15
    );
}

#[test]
fn every_command_reports_columns_that_disagree() {
    for name in ["decode", "verify-checksum", "check", "timing-check", "encode"] {
        let run = run(&[name, EXAMPLE]).exits(0);
        let printed = format!("{}{}", run.stdout, run.stderr);
        assert_eq!(printed.matches("the columns disagree on byte 0x15").count(), 1, "{printed}");
    }
}

#[test]
fn a_datasheet_is_checked_against_its_own_timing_table() {
    let sheet = example().replace("80.0", "75.0").replace("76.3", "72.0");
    let report = run_with(&["timing-check", "-", "--json"], sheet).exits(1).report();
    assert_eq!(report["panel"], "XY116AB01");
}

#[test]
fn an_unread_byte_fails_the_check() {
    let text = example();
    let sheet = text.lines().filter(|line| !line.starts_with("3B ")).collect::<Vec<_>>();
    let run = run_with(&["verify-checksum", "-", "--json"], sheet.join("\n")).exits(1);
    assert!(run.rules().contains(&"byte-unread".into()), "{run:?}");
}

#[test]
fn a_sheet_without_an_edid_is_imported_but_is_no_dump() {
    let text = example();
    let sheet = text.split("Address").next().unwrap().replace("XY116AB01", "") + "TBD";
    let scratch = Scratch::new();
    let file = scratch.file("-new panel.txt", sheet);
    run(&["decode", &file]).refuses(&["has no EDID"]);
    let panel = run(&["panel", "import", &file, "--json"]).exits(0).report();
    assert_eq!((&panel["name"], panel["edid_hex"].is_null()), (&"-new panel".into(), true));
}

#[test]
fn the_encoding_does_not_matter() {
    let text = format!("\u{FEFF}{}", example().replace('\n', "\r\n"));
    let utf_16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let import = |content: &[u8]| run_with(&["panel", "import", "-"], content).exits(0).stdout;
    assert_eq!(import(&utf_16), import(example().as_bytes()));
}

#[test]
fn the_table_that_encode_writes_reads_back() {
    let edid = crate::support::with_extensions(sound_edid(), &[&[2, 3, 4], &[0xF1, 7], &[0x60]]);
    let table = run_with(&["encode", "-", "--to", "table"], &edid).exits(0).stdout;
    let read = run_with(&["encode", "-", "--to", "hex-line"], table).exits(0);
    assert_eq!((read.stdout.trim(), read.stderr.as_str()), (hex::encode(edid).as_str(), ""));
}

#[test]
fn other_files_are_refused() {
    for content in [&b"Dear reader"[..], &sound_edid()] {
        run_with(&["panel", "import", "-"], content).refuses(&["neither an EDID table"]);
    }
    run(&["panel", "import", "-"]).refuses(&["standard input is empty"]);
    run(&["panel", "import", "absent.pdf"]).refuses(&["absent.pdf", "no such file"]);
}

#[test]
fn the_datasheet_is_not_overwritten() {
    let scratch = Scratch::new();
    let file = scratch.file("sheet.txt", example());
    run(&["panel", "import", &file, "-o", &file]).refuses(&["is an input"]);
}

#[test]
fn a_broken_pdf_is_named_without_poppler() {
    let scratch = Scratch::new();
    let pdf = scratch.file("sheet", b"\xEF\xBB\xBF%PDF-1.4\n\0\x01\x02\xFF");
    for args in [&["decode"][..], &["panel", "import"]] {
        let output = command().args(args).arg(&pdf).env("PATH", scratch.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("broken or cut"), "{output:?}");
    }
}

#[test]
fn a_table_without_the_resolution_says_what_it_cannot_tell() {
    let sheet = "\
        | Item | Min | Typ | Max | Unit |\n|---|---|---|---|---|\n\
        | DCLK frequency | 23 | 25 | 27 | MHz |\n\
        | H period | 810 | 820 | 900 | DCLK |\n\
        | H back porch | 4 | 10 | 50 | DCLK |\n\
        | H front porch | 4 | 10 | 50 | DCLK |\n\
        | H sync width | 2 | 4 | 8 | DCLK |\n\
        | V period | 490 | 500 | 510 | HSYNC |\n";
    let import = run_with(&["panel", "import", "-"], sheet).exits(0);
    for phrase in ["set back_includes_sync", "no horizontal resolution", "no active area"] {
        assert!(import.remarks().contains(phrase), "{}", import.stderr);
    }
    let completed = import.stdout.replace("[timing]", "[timing]\nh_active = 800");
    let review = run_with(&["check", "-", "--json"], completed).report();
    assert!(review["findings"].to_string().contains("is 20; set back_includes_sync"), "{review}");
}

#[test]
fn a_reviewed_file_is_kept_when_it_is_imported_again() {
    let (scratch, reviewed) = (Scratch::new(), "name\u{A0}= 'Reviewed'\r\n");
    let file = scratch.file("panel.toml", reviewed);
    let import = || run(&["panel", "import", EXAMPLE, "-o", &file]).exits(0).remarks();
    assert!(import().contains("panel.toml.bak") && !import().contains("panel.toml.bak"));
    assert_eq!(fs::read_to_string(scratch.path("panel.toml.bak")).unwrap(), reviewed);

    let half_reviewed = fs::read_to_string(&file).unwrap() + "# The clock is checked.\n";
    fs::write(&file, &half_reviewed).unwrap();
    assert!(import().contains("panel.toml.bak2"));
    assert_eq!(fs::read_to_string(scratch.path("panel.toml.bak2")).unwrap(), half_reviewed);
    assert_eq!(fs::read_to_string(scratch.path("panel.toml.bak")).unwrap(), reviewed);
}
