//! PDFs, with scripts that stand in for Poppler and Tesseract.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::{Value as Json, json};

use crate::support::{Scratch, command};

const TITLE: [&str; 1] = ["3.|Timing"];
const TABLE: [&str; 4] = [
    "Item|Min|Typ|Max|Unit",
    "DCLK|26.4|33.3|468|MHz",
    "Htotal|862|1056|1200|DCLK",
    "Vtotal|510|525|650|lines",
];
const SUPPLY: [&str; 2] = ["Item|Min|Typ|Max|Unit", "VDD|3.0|3.3|3.6|V"];

/// Each word with its column and its row.
fn words<'a>(rows: &'a [&str]) -> impl Iterator<Item = (&'a str, usize, usize)> {
    rows.iter().zip(1..).flat_map(|(row, y)| row.split('|').zip(1..).map(move |(it, x)| (it, x, y)))
}

fn pdftotext(pages: &[&[&str]]) -> String {
    let word = |(text, x, y): (&str, usize, usize)| {
        let (x, y) = (x * 60, y * 20);
        format!(r#"<word xMin="{x}" yMin="{y}" xMax="{}" yMax="{}">{text}</word>"#, x + 30, y + 12)
    };
    let page = |rows: &&[&str]| format!("<page >{}", words(rows).map(word).collect::<String>());
    format!("echo '{}</doc>'", pages.iter().map(page).collect::<String>())
}

fn tesseract(rows: &[&str]) -> String {
    let word =
        |(text, x, y)| format!("5\t1\t1\t1\t1\t1\t{}\t{}\t120\t30\t96\t{text}\n", x * 250, y * 80);
    format!("echo '{}'", words(rows).map(word).collect::<String>())
}

/// The exit status, the JSON and standard error of an import with only `programs` on the PATH.
fn import(programs: &[(&str, &str)], flags: &[&str]) -> (Option<i32>, Json, String) {
    let scratch = Scratch::new();
    for (name, script) in programs {
        let path = scratch.file(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let pdf = scratch.file("-sheet", "%PDF-1.4");
    let mut command = command();
    command.args(["panel", "import", &pdf, "--json"]).args(flags).env("PATH", scratch.path(""));
    let output = command.output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code(), report, String::from_utf8_lossy(&output.stderr).into())
}

#[test]
fn a_sheet_with_a_pictured_table_gives_the_rest_and_names_the_page() {
    let (status, panel, _) = import(&[("pdftotext", &pdftotext(&[&SUPPLY, &TITLE]))], &[]);
    assert_eq!((status, &panel["supply"]["voltage_v"]["typ"]), (Some(0), &json!(3.3)));
    assert_eq!(panel["places"]["supply.voltage_v"]["page"], 1);
    let hint = "no timing table was found; it may be a picture on page 2";
    assert!(panel["doubts"].to_string().contains(hint), "{}", panel["doubts"]);
}

#[test]
fn recognised_values_are_marked_and_cross_checked() {
    let (text, recognised) = (pdftotext(&[&TITLE]), tesseract(&TABLE));
    let programs =
        [("pdftotext", &*text), ("pdftoppm", "echo 'P5 1 1 255 x'"), ("tesseract", &recognised)];
    let (_, panel, stderr) = import(&programs, &["--ocr"]);
    assert_eq!(
        panel["timing"]["h_total"],
        json!({ "min": 862, "typ": 1056, "max": 1200 }),
        "{stderr}"
    );
    assert_eq!(panel["places"]["timing.h_total"]["recognised"], true);
    // Its maximum has lost the decimal point.
    assert_eq!(panel["timing"]["pixel_clock_mhz"]["typ"], Json::Null);
    assert!(stderr.contains("1 of 1 pages"), "{stderr}");
}

#[test]
fn what_stops_the_reading_is_named() {
    let blank = |pages: usize| pdftotext(&vec![&[][..]; pages]);
    let locked = "echo 'Command Line Error: Incorrect password' >&2; exit 1".to_owned();
    for (script, flags, cause) in [
        (blank(1), &[][..], "--ocr` reads such"),
        (pdftotext(&[&TITLE]), &[], "no table can be read"),
        (locked, &[], "encrypted"),
        (blank(501), &[], "limit of 500"),
        (blank(81), &["--ocr"], "limit of 80"),
        (blank(1), &["--ocr"], "install the package tesseract-ocr"),
    ] {
        let programs = [("pdftotext", &*script), ("pdftoppm", "echo 'P5 1 1 255 x'")];
        let (status, _, stderr) = import(&programs, flags);
        assert!(status == Some(2) && stderr.contains(cause), "{cause}: {stderr}");
    }
}
