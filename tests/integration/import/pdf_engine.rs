//! The built-in PDF engine, on PDFs that are built here, with no other program on the PATH.
#![cfg(feature = "pdf")]

use serde_json::{Value as Json, json};

use crate::support::{Scratch, command};

const HELVETICA: &str = "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>";

const TIMING: [&str; 5] = [
    "Timing of the input signal",
    "Item|Min|Typ|Max|Unit",
    "Clock frequency|26.4|33.3|46.8|MHz",
    "Horizontal total|862|1056|1200|DCLK",
    "Vertical total|510|525|650|lines",
];

/// A PDF whose pages all have `content`.
fn pdf(font: &str, content: &str, pages: usize, trailer: &str) -> String {
    let page = format!(
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 3 0 R\
         /Resources<</Font<</F {font}>>>>>>"
    );
    let kids: String = (0..pages).map(|page| format!("{} 0 R ", page + 4)).collect();
    let objects = [
        "<</Type/Catalog/Pages 2 0 R>>".into(),
        format!("<</Type/Pages/Count {pages}/Kids[{kids}]>>"),
        format!("<</Length {}>>\nstream\n{content}\nendstream", content.len()),
    ];
    let (mut body, mut table) = (String::from("%PDF-1.4\n"), String::new());
    for (object, number) in objects.into_iter().chain(vec![page; pages]).zip(1..) {
        table += &format!("{:010} 00000 n \n", body.len());
        body += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let size = pages + 4;
    format!(
        "{body}xref\n0 {size}\n0000000000 65535 f \n{table}\
         trailer\n<</Size {size}/Root 1 0 R{trailer}>>\nstartxref\n{}\n%%EOF\n",
        body.len()
    )
}

/// Rows of cells, 100 points wide and 20 high, with each character's code given by `code`.
fn text(rows: &[&str], code: impl Fn(u8) -> u8) -> String {
    let mut content = String::new();
    for (row, y) in rows.iter().zip((0..800).rev().step_by(20)) {
        for (cell, x) in row.split('|').zip((50..).step_by(100)) {
            let codes = hex::encode(Vec::from_iter(cell.bytes().map(&code)));
            content += &format!("BT /F 9 Tf {x} {y} Td <{codes}> Tj ET\n");
        }
    }
    content
}

/// The JSON of an import, or else what it said when it ended with status 2.
fn import(pdf: impl AsRef<[u8]>) -> Result<Json, String> {
    let scratch = Scratch::new();
    let file = scratch.file("sheet", pdf.as_ref());
    let mut command = command();
    command.args(["panel", "import", &file, "--json"]).env("PATH", scratch.path(""));
    let output = command.output().unwrap();
    match output.status.code() {
        Some(0) => Ok(serde_json::from_slice(&output.stdout).unwrap()),
        Some(2) => Err(String::from_utf8_lossy(&output.stderr).into()),
        _ => panic!("{output:?}"),
    }
}

fn sound() -> String {
    pdf(HELVETICA, &text(&TIMING, |code| code), 1, "")
}

#[test]
fn a_pdf_is_read_with_nothing_installed() {
    let panel = import(sound()).unwrap();
    assert_eq!(panel["timing"]["h_total"], json!({ "min": 862, "typ": 1056, "max": 1200 }));
    assert_eq!(panel["places"]["timing.h_total"]["page"], 1);
}

/// A font whose glyph for each code is named by `number`, and by no letter.
fn numbered_font(number: impl Fn(u8) -> u8) -> String {
    let names: String = (1..=95).map(|code| format!("/g{}", number(code))).collect();
    format!(
        "<</Type/Font/Subtype/Type1/BaseFont/TT1/FirstChar 1/LastChar 95/Widths[{}]\
         /Encoding<</Differences[1{names}]>>>>",
        "550 ".repeat(95)
    )
}

#[test]
fn a_garbled_font_is_recovered_only_if_that_gives_words() {
    let backwards = text(&TIMING, |character| 127 - character);
    let by_name = import(pdf(&numbered_font(|code| 98 - code), &backwards, 1, "")).unwrap();
    let shifted = text(&TIMING, |character| character - 31);
    let by_code = import(pdf(&numbered_font(|_| 7), &shifted, 1, "")).unwrap();
    for panel in [by_name, by_code] {
        assert_eq!(panel["timing"], import(sound()).unwrap()["timing"]);
    }
    let arbitrary = import(pdf(&numbered_font(|code| code), &backwards, 1, ""));
    assert!(arbitrary.unwrap_err().contains("garbled"));
}

#[test]
fn a_password_and_too_many_pages_are_named() {
    let hash = "ab".repeat(32);
    let lock =
        format!("/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{hash}>/U<{hash}>>>");
    assert!(import(pdf(HELVETICA, "", 1, &lock)).unwrap_err().contains("encrypted"));
    assert!(import(pdf(HELVETICA, "", 501, "")).unwrap_err().contains("limit of 500"));
}

#[test]
fn a_pdf_that_is_cut_anywhere_is_read_or_refused() {
    let whole = sound();
    let outcomes = (10..whole.len()).step_by(97).map(|end| import(&whole[..end]));
    assert!(outcomes.filter_map(Result::err).any(|cause| cause.contains("cut short")));
    let without_end = import(&whole[..whole.rfind("startxref").unwrap()]).unwrap();
    assert!(without_end["doubts"][0]["message"].to_string().contains("cut short"));
}

/// Lines around and between the cells of [`text`]. The one above each of `merged`, a row and a
/// column, is left out.
fn rules(rows: usize, columns: usize, merged: &[(usize, usize)]) -> String {
    let (x, y) = (|column| 45 + 100 * column, |row| 812 - 20 * row);
    let mut content = String::new();
    for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |it| (row, it))) {
        if column < columns && !merged.contains(&(row, column)) {
            content += &format!("{} {} 100 0.5 re f\n", x(column), y(row));
        }
        if row < rows {
            content += &format!("{0} {1} m {0} {2} l S\n", x(column), y(row), y(row + 1));
        }
    }
    content
}

/// The first cells are merged over three rows, and the numbers are set right, nearer to the next
/// heading than to their own.
pub(super) fn ruled() -> String {
    let right = " ".repeat(30);
    let rows = [
        "Signal|Item|Min|Max|Unit",
        "Vertical|Back porch|>10|>30|lines",
        "|Front porch|>7|>147|",
        "|Period|>510|>650|",
        "Horizontal|Back porch|>40|>90|DCLK",
        "|Front porch|>16|>354|",
        "|Period|>862|>1200|",
    ]
    .map(|row| row.replace('>', &right));
    let merged = [2, 3, 5, 6].map(|row| [(row, 0), (row, 4)]).concat();
    let table = text(&rows.each_ref().map(String::as_str), |code| code);
    pdf(HELVETICA, &(table + &rules(7, 5, &merged)), 1, "")
}

#[test]
fn ruling_lines_tell_the_columns_and_the_merged_cells() {
    let timing = import(ruled()).unwrap()["timing"].take();
    for (key, min, max) in [("v_front", 7, 147), ("v_total", 510, 650), ("h_back", 40, 90)] {
        assert_eq!((&timing[key]["min"], &timing[key]["max"]), (&json!(min), &json!(max)), "{key}");
    }
}
