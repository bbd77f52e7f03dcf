//! What an import could not read reaches the verdicts that rest on it.

use crate::support::{Run, Scratch, entry, run, run_with};

/// 75 Hz, at 41.58 MHz.
const MODE: &str = "41.58 800 1010 1030 1056 480 502 505 525";

fn sheet(max_hz: &str) -> String {
    format!(
        "Model: XY070AB01
4. Interface timing
Item                Min.    Typ.    Max.          Unit
Clock frequency     26.4    33.3    46.8          MHz
Frame rate          50      60      {max_hz:14}Hz
Horizontal active   -       800     -             clocks
Horizontal total    862     1056    1200          clocks
Vertical active     -       480     -             lines
Vertical total      510     525     650           lines
5. Backlight unit
Item                Min.    Typ.    Max.          Unit
PWM frequency       200     -       10/20         kHz
"
    )
}

fn timing_check(sheet: &str, options: &[&str]) -> Run {
    run_with(&[&["timing-check", "--panel", "-", "--json"], options].concat(), sheet)
}

#[test]
fn a_limit_counts_with_a_note_a_sign_or_an_exponent() {
    for max_hz in ["70 Note 2", "70³", "70.5 *2", "≤ 70", "<=70", "7.0e1"] {
        let rules = timing_check(&sheet(max_hz), &["--mode", MODE]).exits(1).rules();
        assert_eq!(rules, ["timing-outside-limits", "panel-not-reviewed"], "{max_hz}");
    }
}

#[test]
fn a_sign_outweighs_the_column() {
    let sheet = sheet("-").replace("50      60 ", "-       ≤70");
    timing_check(&sheet, &["--mode", MODE]).exits(1);
}

#[test]
fn a_cell_that_is_not_read_is_reported_only_where_it_matters() {
    let paths = |max_hz, options: &[&str]| {
        let report = timing_check(&sheet(max_hz), options).report();
        let findings = report["findings"].as_array().unwrap().iter();
        let unread = findings.filter(|it| it["rule"] == "not-applied");
        unread.map(|it| it["path"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(paths("65/70", &["--mode", MODE]), ["timing.refresh_hz"]);
    assert_eq!(paths("65/70", &["--pwm", "300kHz"]), ["backlight.pwm_frequency_hz"]);
    let unread =
        timing_check(&sheet("65/70").replace("50      60", "-       60"), &["--mode", MODE]);
    assert_eq!(unread.report()["not_judged"][0], "refresh, as no limit was read");
    assert!(paths("80", &["--mode", MODE]).is_empty());
}

#[test]
fn a_doubt_outlasts_the_panel_file() {
    let scratch = Scratch::new();
    let file = scratch.path("panel.toml");
    run_with(&["panel", "import", "-", "-o", &file], sheet("65/70")).exits(0);
    for args in [&["check", &file][..], &["diff", "--panels", &file, "panel:B140XW02-V4"]] {
        let report = run(&[args, &["--json"]].concat()).report();
        let finding = entry(&report["findings"], "path", "timing.refresh_hz");
        assert_eq!(finding["rule"], "not-applied");
        assert!(finding["message"].as_str().unwrap().contains("line 5: \"65/70\""), "{finding}");
    }
}

#[test]
fn a_second_table_puts_only_the_rows_that_differ_in_doubt() {
    let first = sheet("80").replace("XY070AB01", "XY070AB01 and XY070AB02");
    let second = sheet("80").replace("Model: XY070AB01", "").replace("46.8", "36.0");
    let panel = run_with(&["panel", "import", "-", "--json"], first + &second).exits(0).report();
    let keys = panel["unread"].as_object().unwrap().keys();
    assert!(keys.filter(|key| key.starts_with("timing")).eq(["timing.pixel_clock_mhz"]), "{panel}");
    assert!(panel["doubts"].to_string().contains("XY070AB02"));
}

#[test]
fn a_total_in_the_row_of_the_blanking_is_no_blanking() {
    let timing = |blanking: &str| {
        let rows =
            format!("Vertical total      30      45      170           lines\n{blanking}\n5.");
        let sheet = sheet("80")
            .replace("Vertical total      510     525     650           lines\n5.", &rows);
        run_with(&["panel", "import", "-", "--json"], sheet).exits(0).report()["timing"].take()
    };
    let exchanged = timing("Vertical blanking   510     525     650           lines");
    assert_eq!([&exchanged["v_total"]["typ"], &exchanged["v_blank"]["typ"]], [525, 45]);
    let muddled = timing("Vertical blanking   500     520     600           lines");
    assert!(muddled["v_total"]["min"].is_null() && muddled["v_blank"]["min"].is_null());
}

#[test]
fn a_refresh_rate_is_judged_at_the_precision_of_its_limit() {
    let mode = MODE.replace("41.58", "41.62");
    let report = timing_check(&sheet("75"), &["--mode", &mode]).exits(0).report();
    assert_eq!(entry(&report["checks"], "parameter", "refresh")["verdict"], "pass");
    timing_check(&sheet("75.05"), &["--mode", &mode]).exits(1);
    timing_check(&sheet("75"), &["--mode", &MODE.replace("41.58", "41.9")]).exits(1);
}

const RATINGS: &str = "
Item                    Symbol   Min.   Typ.   Max.   Unit
Supply voltage          VCC      3.0    3.3    3.6    V
Supply current          ICC      -      20     30     mA
Operating temperature   Top      -40    -      85     °C
";

#[test]
fn ratings_alone_are_no_pass() {
    let sheet = format!("Active area   154.08 x 85.92   mm{RATINGS}");
    run_with(&["panel", "import", "-"], &sheet).exits(0);
    run_with(&["check", "-"], sheet).refuses(&["neither an EDID nor a timing"]);
}

#[test]
fn the_datasheet_of_another_part_is_refused() {
    let regulator = format!("300 mA regulator{RATINGS}");
    let driver = format!(
        "A single-chip driver for transmissive TFT panels, with contrast and backlight control\n\
         Pad coordinates, bump size and alignment marks\nResolution   800 x 480   dots\n{}",
        sheet("80")
    );
    for part in [regulator, driver] {
        for command in [&["check", "-"][..], &["panel", "import", "-"]] {
            run_with(command, &part).refuses(&["not a display panel's datasheet"]);
        }
    }
    // A module's sheet may quote that of its driver.
    let summary = "Active area   154.08 x 85.92   mm\nContrast ratio   500:1\nSingle-chip driver\n";
    run_with(&["check", "-"], format!("{summary}{}", sheet("80"))).exits(0);
}
