//! `check` as a gate: its policy, its baseline, batches, and the formats for CI.

use panelscope::check::all_rules;

use crate::support::*;

const UNDRIVABLE: &str = "panel:B116XTN02.3-296KC";

/// An EDID of no built-in panel whose gravest finding is `timing-part-zero`.
fn with_a_warning(serial: u8) -> Vec<u8> {
    patched(sound_edid(), &[(0x0A, &[0]), (0x0C, &[serial]), (0x3E, &[0])])
}

fn named(name: &[u8; 13]) -> Vec<u8> {
    patched(sound_edid(), &[(0x48, b"\0\0\0\xFC\0"), (0x4D, name)])
}

#[test]
fn a_warning_fails_only_when_strict_or_denied() {
    run_with(&["check"], with_a_warning(0)).exits(0);
    assert!(run_with(&["check", "--strict"], with_a_warning(0)).exits(1).stdout.contains("FAIL"));
    let denied = run_with(&["check", "--deny", "timing-part-zero", "--json"], with_a_warning(0))
        .exits(1)
        .report();
    assert_eq!(
        [&denied["findings"][0]["rule"], &denied["findings"][0]["severity"]],
        ["timing-part-zero", "error"]
    );
}

#[test]
fn an_allowed_rule_is_left_out_and_counted() {
    run(&["check", UNDRIVABLE]).exits(1);
    assert_eq!(
        run(&["check", UNDRIVABLE, "--allow", "porch-negative", "--json"]).exits(0).report()["accepted"],
        2
    );
}

#[test]
fn an_unknown_rule_gets_the_nearest_name() {
    for option in ["--allow", "--deny", "--explain"] {
        run(&["check", option, "porch-negativ"]).refuses(&["porch-negative"]);
    }
}

#[test]
fn every_rule_is_listed_once_and_explained() {
    let listed = run(&["check", "--list-rules"]).exits(0).stdout;
    for rule in all_rules() {
        assert_eq!(
            listed.split_whitespace().filter(|word| *word == rule.name).count(),
            1,
            "{}",
            rule.name
        );
        assert!(rule.explanation().ends_with('.'), "{}", rule.name);
    }
    assert!(run(&["check", "--explain", "timing-part-zero"]).exits(0).stdout.contains("no length"));
}

#[test]
fn a_baseline_accepts_a_models_warnings_but_no_new_finding() {
    let scratch = Scratch::new();
    let baseline = scratch.path("known.json");
    run_with(&["check", "--strict", "--write-baseline", &baseline], with_a_warning(1)).exits(0);
    let check = |bytes| {
        run(&["check", &scratch.file("unit", bytes), "--strict", "--baseline", &baseline, "--json"])
    };
    check(with_a_warning(2)).exits(0);
    assert_eq!(
        check(patched(with_a_warning(2), &[(0x40, &[0x30])])).exits(1).rules(),
        ["sync-zero"]
    );
}

#[test]
fn a_baseline_accepts_a_value_and_no_worse_one() {
    let scratch = Scratch::new();
    let baseline = scratch.path("known.json");
    let check = |option: &str, assignment: &str| {
        let unit = run(&["encode", "panel:B140XW02-V4", "--set", assignment]).exits(0).stdout;
        run_with(&["check", "--strict", option, &baseline], unit).status
    };
    let red_x = |option, x: f64| check(option, &format!("base.chromaticity.red_x={x}"));
    assert_eq!(red_x("--write-baseline", 0.5), 0);
    assert_eq!([0.5, 0.52, 0.48].map(|x| red_x("--baseline", x)), [0, 0, 1]);
    let width = |option, mm: u32| check(option, &format!("base.descriptors[0].width_mm={mm}"));
    assert_eq!(width("--write-baseline", 305), 0);
    assert_eq!([305, 303].map(|mm| width("--baseline", mm)), [0, 1]);
}

#[test]
fn a_panel_with_no_edid_is_checked_against_itself() {
    let panel = "name = 'P'\n[timing]\nh_active = 800\nv_active = 480\n\
                 h_total.typ = 525\nv_total.typ = 1056\n\
                 [backlight]\nvoltage_v.typ = 24\nabsolute_v.max = 21\n";
    let report = run_with(&["check", "--strict", "--json"], panel).exits(1).report();
    assert_eq!(column(&report["findings"], "path"), ["timing.h_total", "backlight.voltage_v"]);
    assert!(column(&report["findings"], "message")[0].contains("swapped"));
    assert!(run_with(&["report", "-"], panel).exits(0).stdout.contains("swapped"));
    run_with(&["check"], "name = 'P'").refuses(&["no EDID"]);
}

#[test]
fn a_sheet_whose_minimum_is_above_its_maximum_contradicts_itself() {
    let sheet = "Model: XY070AB01
Item               Min.   Typ.   Max.   Unit
Clock frequency    26.4   33.3   46.8   MHz
Horizontal total   1200   1056   862    clocks
";
    let findings = &run_with(&["check", "--json"], sheet).exits(0).report()["findings"];
    assert_eq!(entry(findings, "rule", "datasheet-contradiction")["path"], "timing.h_total");
}

#[test]
fn a_named_panel_with_no_limit_is_no_pass() {
    run_with(&["check", "panel:B140XW02-V4", "--panel", "-"], "name = 'P'")
        .refuses(&["P gives no limit"]);
}

#[test]
fn an_annotation_names_a_file_only_if_there_is_one() {
    for input in ["-", UNDRIVABLE] {
        let run = run_with(&["check", input, "--format", "github"], with_a_warning(0));
        assert!(run.stdout.starts_with("::") && !run.stdout.contains("file="), "{}", run.stdout);
    }
}

#[test]
fn an_accepted_error_excuses_only_its_own_file() {
    let scratch = Scratch::new();
    let [known, other] =
        ["known", "other"].map(|name| scratch.file(name, printed_edid("B116XTN02.3-296KC")));
    let baseline = scratch.path("baseline");
    run(&["check", &known, "--write-baseline", &baseline]).exits(0);
    run(&["check", &known, "--baseline", &baseline]).exits(0);
    run(&["check", &other, "--baseline", &baseline]).exits(1);
    run(&["check", &known, "--write-baseline", &known]).refuses(&["is no baseline"]);
}

#[test]
fn one_dead_unit_of_a_log_does_not_excuse_the_next() {
    let scratch = Scratch::new();
    let (baseline, dead) = (scratch.path("baseline"), "ff".repeat(128));
    let log = format!("A1,{}\nA2,{dead}\n", hex::encode(sound_edid()));
    run(&["check", &scratch.file("lot", &log), "--write-baseline", &baseline]).exits(0);
    run(&["check", &scratch.file("lot", &log), "--baseline", &baseline]).exits(0);
    let lot = scratch.file("lot", format!("{log}A3,{dead}\n"));
    run(&["check", &lot, "--baseline", &baseline]).exits(1);
    let inventory = run(&["decode", &lot, "--format", "csv"]).stdout;
    assert!(inventory.ends_with(&format!(":3{}read-failed\n", ",".repeat(22))), "{inventory}");
}

#[test]
fn a_baseline_of_schema_1_opens() {
    let stored = r#"{"schema": 1, "accepted": [
        {"product": "AUO 0x2300", "rule": "timing-part-zero", "block": 0, "path": "base.descriptors[0].h_front"}]}"#;
    let scratch = Scratch::new();
    let check = |stored: &str| {
        run_with(
            &["check", "--deny", "timing-part-zero", "--baseline", &scratch.file("known", stored)],
            with_a_warning(0),
        )
    };
    check(stored).exits(0);
    check(&stored.replace("1,", "2,")).refuses(&["known", "schema 2"]);
    check("{").refuses(&["known", "not a baseline"]);
}

#[test]
fn a_large_batch_keeps_its_order_and_ends_with_counts() {
    let scratch = Scratch::new();
    let files: Vec<_> =
        (0..700).map(|number| scratch.file(&format!("{number:03}"), with_a_warning(1))).collect();
    scratch.file("350-empty", "");
    let run = run(&["check", &scratch.path(""), "--json"]).exits(2);
    assert_eq!(column(&serde_json::from_str(&run.stdout).unwrap(), "source"), files);
    assert!(
        run.stderr
            .contains("701 inputs: 0 passed, 700 passed with warnings, 0 failed, 1 unreadable"),
        "{}",
        run.stderr
    );
    assert!(run.stderr.lines().any(|line| line.split_whitespace().eq([
        "700",
        "warning",
        "timing-part-zero"
    ])));
}

#[test]
fn junit_has_a_case_for_each_input() {
    let xml =
        run(&["timing-check", UNDRIVABLE, "panel:B156XTK01.0", "<missing>", "--format", "junit"])
            .exits(2)
            .stdout;
    assert!(
        xml.contains(r#"tests="5" failures="1" errors="1" skipped="2""#)
            && xml.contains("&lt;missing&gt;"),
        "{xml}"
    );
    assert!(xml.contains(r#"<failure type="porch-negative""#), "{xml}");
}

#[test]
#[cfg(unix)]
fn a_file_name_cannot_forge_an_annotation() {
    let scratch = Scratch::new();
    let file = scratch.file("a,b\n::error::100%", printed_edid("B116XTN02.3-296KC"));
    let annotations = run(&["timing-check", &file, "--format", "github"]).exits(1).stdout;
    assert!(annotations.lines().all(|line| line.contains(" file=")), "{annotations}");
    assert!(
        annotations.contains(r"a%2Cb\x0a%3A%3Aerror%3A%3A100%25,title=porch-negative::"),
        "{annotations}"
    );
}

#[test]
fn csv_cells_are_not_formulas() {
    let inventory =
        run_with(&["decode", "--format", "csv"], named(b"=SUM(1,2)\n   ")).exits(0).stdout;
    let row: std::collections::HashMap<String, String> =
        csv::Reader::from_reader(inventory.as_bytes()).deserialize().next().unwrap().unwrap();
    assert_eq!([&row["name"], &row["h_active"]], ["'=SUM(1,2)", "1366"]);
}

#[test]
fn hidden_serials_are_in_no_format() {
    let base = patched(
        sound_edid(),
        &[(0x0C, b"\x78\x56\x34\x12"), (0x48, b"\0\0\0\xFF\0SECRET42\n    ")],
    );
    let bytes = with_extensions(base, &[b"\x99 SECRET42"]);
    for format in ["table", "json", "toml", "csv"] {
        for options in [&[][..], &["--bytes"]] {
            let output = run_with(
                &[&["decode", "--hide-serials", "--format", format], options].concat(),
                &bytes,
            )
            .exits(0)
            .stdout;
            for secret in ["SECRET", "305419896", "534543", "53 45 43", "78 56"] {
                assert!(!output.contains(secret), "{secret} in {output}");
            }
        }
    }
}
