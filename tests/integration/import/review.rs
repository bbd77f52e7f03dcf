//! `panel import --review`.

use std::fs;

use super::example;
use crate::support::{Scratch, run};

fn review(sheet: &str) -> String {
    let scratch = Scratch::new();
    let (sheet, page) = (scratch.file("sheet", sheet), scratch.path("review.html"));
    run(&["panel", "import", &sheet, "-o", &scratch.path("my.toml"), "--review", &page]).exits(0);
    fs::read_to_string(page).unwrap()
}

#[test]
fn a_text_is_shown_by_its_lines_after_the_doubts() {
    let page = review(&example().replacen("MHz", "MHz  <script>", 1));
    let at = |text: &str| page.find(text).unwrap_or_else(|| panic!("{text} is not in {page}"));
    assert!(at("my.toml") < at("needs_review"));
    assert!(at("not in rising order") < at("no pin table was found"));
    assert!(at("no pin table was found") < at("timing.pixel_clock_mhz"));
    assert!(at("timing.pixel_clock_mhz") < page.rfind("&lt;script&gt;").unwrap());
    assert!(page.contains(r#"<div class="read"><small>8</small>"#) && !page.contains("<script"));
}

#[test]
#[cfg(feature = "pdf")]
fn a_pdf_is_shown_by_a_crop_of_each_table() {
    let page = review(&super::pdf_engine::ruled());
    assert_eq!(page.matches("data:image/png").count(), 1);
    let crop = page.rsplit_once("viewBox=\"").unwrap().1.split_once('"').unwrap().0;
    let sides: Vec<f32> = crop.split(' ').map(|it| it.parse().unwrap()).collect();
    // The table is 500 points wide and 140 high.
    assert!((3.2..3.6).contains(&(sides[2] / sides[3])), "{crop}");
    assert_eq!(page.matches(r#"<rect class="read""#).count(), 6);
}

#[test]
fn the_page_replaces_neither_the_sheet_nor_a_panel_file() {
    let scratch = Scratch::new();
    let (sheet, file) = (scratch.file("sheet", example()), scratch.file("my.toml", "# Mine"));
    run(&["panel", "import", &sheet, "--review", &sheet]).refuses(&["is an input"]);
    run(&["panel", "import", &sheet, "--review", &file, "-o", &file]).refuses(&["both name"]);
    run(&["panel", "import", &sheet, "--review", &file]).exits(0);
    assert_eq!(fs::read_to_string(file + ".bak").unwrap(), "# Mine");
}
