//! `lot`.

use panelscope::diff::lot::{Order, UnitVerdict};
use panelscope::diff::{self, Ignore};
use panelscope::document;
use serde_json::{Value as Json, json};

use crate::support::*;

const GAMMA: usize = 0x17;
const WHITE_X: usize = 0x21;

fn unit(serial: u32, patches: &[(usize, &[u8])]) -> Vec<u8> {
    patched(patched(sound_edid(), &[(0x0C, &serial.to_le_bytes())]), patches)
}

fn log(units: &[Vec<u8>]) -> String {
    units.iter().map(|bytes| format!("unit {}\n", hex::encode(bytes))).collect()
}

fn lot(units: &[Vec<u8>], options: &[&str]) -> Run {
    run_with(&[&["lot", "-", "--json"], options].concat(), log(units))
}

fn verdicts(report: &Json) -> Vec<String> {
    column(&report["units"], "verdict")
}

/// A monitor with serial text and an HDMI port.
fn monitor(serial: &str, port: u8) -> Vec<u8> {
    let text = [b"\0\0\0\xFF\0", format!("{:13}", format!("{serial}\n")).as_bytes()].concat();
    let cta = [2, 3, 13, 0x40, 0x42, 4, 16, 0x65, 3, 0x0C, 0, port << 4, 0];
    with_extensions(unit(0x0101_0101, &[(0x48, &text)]), &[&cta])
}

#[test]
fn each_unit_has_a_verdict_in_every_format() {
    let scratch = Scratch::new();
    let revised = |serial| unit(serial, &[(GAMMA, &[100])]);
    for (name, content) in [
        ("a", revised(7)),
        ("b", unit(8, &[(0x10, &[3, 30])])),
        ("c", unit(9, &[(0x10, &[50, 20])])),
        ("d", unit(7, &[])),
        ("e", printed_edid("B140XW02-V4")),
        ("f", [&unit(8, &[])[..127], &[0]].concat()),
        ("=g<b>", Vec::new()),
    ] {
        scratch.file(name, content);
    }
    let print = |format| run(&["lot", &scratch.path(""), "--format", format]).exits(2);
    let report = print("json").report();
    let wanted = ["unreadable", "other_revision", "same", "same", "same", "other_model", "damaged"];
    assert_eq!(verdicts(&report), wanted);
    assert_eq!(column(&report["groups"], "verdict"), ["same", "other_revision", "other_model"]);
    assert_eq!(column(&report["groups"][1]["changes"], "path"), ["base.gamma"]);
    assert_eq!(report["dates"], json!([{ "year": 2010, "week": 50 }, { "year": 2020, "week": 3 }]));
    let repeat = json!([{ "serial": "7", "sources": [scratch.path("a"), scratch.path("d")] }]);
    assert_eq!(report["repeated_serials"], repeat);

    let csv = print("csv").stdout;
    let rows = csv::Reader::from_reader(csv.as_bytes()).into_records().map(Result::unwrap);
    assert_eq!(Vec::from_iter(rows.map(|row| row[1].to_owned())), wanted);
    assert!(print("junit").stdout.contains(r#"tests="7" failures="4" errors="1""#));
    assert!(print("github").stdout.contains("title=lot-serial-repeated"));
    let page = print("html").stdout;
    assert!(
        page.contains("g&lt;b&gt;") && page.contains("Gamma") && page.contains("checksum-wrong")
    );
}

#[test]
fn serial_text_and_port_make_no_revision() {
    let units = [monitor("A1", 1), monitor("A1234567", 2), monitor("B2", 3)];
    assert_eq!(lot(&units, &[]).exits(0).report()["groups"][0]["count"], 3);
    lot(&[monitor("A1", 1), monitor("A1", 2)], &[]).exits(1);
    lot(&[monitor("A1", 1), monitor("A1", 2)], &["--allow", "lot-serial-repeated"]).exits(0);
}

#[test]
fn placeholders_are_no_repeats() {
    let status =
        |serials: &[u32]| lot(&Vec::from_iter(serials.iter().map(|it| unit(*it, &[]))), &[]).status;
    assert_eq!([&[1, 1][..], &[!0, !0], &[1, 1, 2], &[257, 257]].map(status), [0, 0, 1, 1]);
    let status = |text| lot(&[monitor(text, 1), monitor(text, 2)], &[]).status;
    assert_eq!(["0000000", "Serial_Number", "123456789", "77"].map(status), [0, 0, 0, 1]);
}

#[test]
fn a_tolerance_is_around_the_golden_or_the_most_typical_unit() {
    // One step of this byte is 0.0039.
    let white = |step: u8| unit(0, &[(WHITE_X, &[78 + step])]);
    let (units, option) = ([0, 2, 4, 3, 1].map(white), ["--tolerance", "base.chromaticity=0.008"]);
    lot(&units, &[]).exits(1);
    assert_eq!(lot(&units, &option).exits(0).report()["reference"], "-:2");

    let scratch = Scratch::new();
    let golden = scratch.file("golden", white(0));
    let report = lot(&units, &[&option[..], &["--golden", &golden]].concat()).exits(1).report();
    assert_eq!(verdicts(&report), ["same", "same", "other_revision", "other_revision", "same"]);
    lot(&units, &["--tolerance", "base.colour=1"]).refuses(&["no number"]);
    lot(&units, &["--ignore", "base.chromaticty"]).refuses(&["did you mean"]);
}

/// The pattern is a short cut, and must lead where the comparison of fields does.
#[test]
fn a_unit_is_the_reference_just_if_diff_finds_no_change() {
    let golden = document::parse("golden", monitor("A1", 1)).next().unwrap().unwrap();
    let flips = (8..127).chain(129..142).flat_map(|at| [(at, 0x01), (at, 0x40)]);
    let flipped =
        flips.map(|(at, bit)| patched(monitor("A1", 1), &[(at, &[monitor("A1", 1)[at] ^ bit])]));
    let units = Vec::from_iter(flipped.flat_map(|bytes| document::parse("unit", bytes)).flatten());
    for ignored in ["unit", "picture", "base.chromaticity.white_x", "extensions"] {
        let ignore = Vec::from([ignored, "unit"].map(Ignore::from));
        let mut order = Order::default();
        (order.golden, order.ignore) = (Some(golden.clone()), ignore.clone());
        let report = order.inspect(units.iter().cloned().map(Ok)).unwrap();
        assert!(report.counts.same > 10 && report.counts.other_revision > 50);
        for (found, unit) in report.units.iter().zip(&units).filter(|(it, _)| it.group.is_some()) {
            let [old, new] = [&golden, unit].map(|it| it.edid().unwrap());
            let changes = diff::edids(old, new, &ignore).unwrap().changes;
            assert_eq!(
                found.verdict == UnitVerdict::Same,
                changes.is_empty(),
                "{ignored}: {changes:?}"
            );
        }
    }
}

#[test]
fn an_agreed_change_passes_in_the_next_delivery_and_no_other_does() {
    let scratch = Scratch::new();
    let (golden, agreed) = (scratch.file("golden", unit(1, &[])), scratch.path("agreed"));
    let gamma = |serial, value| unit(serial, &[(GAMMA, &[value])]);
    run(&[
        "lot",
        &scratch.file("sample", gamma(2, 100)),
        "--golden",
        &golden,
        "--write-baseline",
        &agreed,
    ])
    .exits(0);
    let next = |units: &[Vec<u8>]| lot(units, &["--golden", &golden, "--baseline", &agreed]);
    assert_eq!(next(&[unit(3, &[]), gamma(4, 100)]).exits(0).report()["groups"][1]["accepted"], 1);
    next(&[gamma(4, 100), gamma(5, 101)]).exits(1);

    std::fs::remove_file(&agreed).unwrap();
    run(&["diff", &golden, &scratch.path("sample"), "--write-baseline", &agreed]);
    assert_eq!([100, 101].map(|value| next(&[gamma(4, value)]).status), [0, 1]);
}

#[test]
fn an_error_of_the_design_fails_every_unit_and_is_shown_once() {
    let faulty =
        [5, 6, 7].map(|serial| patched(printed_edid("B116XTN02.3-296KC"), &[(0x0C, &[serial])]));
    let table = run_with(&["lot", "-", "--quiet"], log(&faulty)).exits(1).stdout;
    assert_eq!(table.matches("DTD 1: the vertical back porch").count(), 1, "{table}");
    lot(&faulty, &["--allow", "porch-negative"]).exits(0);
    let report = lot(&[unit(1, &[])], &["--panel", "B140XW02-V4", "--strict"]).exits(1).report();
    assert!(
        column(&report["groups"][0]["findings"], "rule").contains(&"datasheet-identity".into())
    );
}

#[test]
fn without_a_sound_reference_there_is_no_pass() {
    let (scratch, damaged) = (Scratch::new(), [&sound_edid()[..127], &[0]].concat());
    run(&["lot", &scratch.path("")]).refuses(&["no file to read"]);
    lot(&[sound_edid()], &["--golden", &scratch.file("golden", &damaged)])
        .refuses(&["golden unit is damaged"]);
    assert_eq!(lot(&[damaged], &[]).exits(1).report()["reference"], Json::Null);
}

#[test]
fn the_table_of_a_large_lot_stays_short() {
    let scratch = Scratch::new();
    for serial in 2..300 {
        let gamma = if serial < 200 { 120 } else { serial as u8 };
        scratch.file(&serial.to_string(), unit(serial, &[(GAMMA, &[gamma])]));
    }
    let table = run(&["lot", &scratch.path("")]).exits(1).stdout;
    assert!(table.contains("100 of 298 units failed") && table.lines().count() < 60, "{table}");
}

#[test]
fn a_line_of_a_log_that_gave_no_edid_is_not_passed_over() {
    let [a, b, c] = [5, 6, 7].map(|serial| hex::encode(unit(serial, &[])));
    let inspect = |log: String| run_with(&["lot", "-", "--json", "--strict"], log);
    for failed in
        ["SN-10;no answer", "SN-10;", &format!("SN-10;{}", &c[..201]), &format!("?;{}x", &c[..99])]
    {
        let run =
            inspect(format!("serial;edid\nSN-8;{a}\n{failed}\nSN-9;{b}\nSN-11;{c}\n")).exits(2);
        assert_eq!(entry(&run.report()["units"], "verdict", "unreadable")["line"], 3, "{failed}");
    }
    let bare = |line| inspect(format!("{a}\n{b}\n{line}\n{c}\n")).report()["units"][2].clone();
    assert!(column(&bare("timeout")["findings"], "rule").contains(&"not-applied".into()));
    assert!(!column(&bare("# tray 2")["findings"], "rule").contains(&"not-applied".into()));
    run_with(&["lot", "-"], format!("card0-DP-1 {a}\ncard0-DP-2\ncard0-DP-3 {b}\n")).exits(0);
}

/// The lines of the units that are unreadable, and how many units there are.
fn unreadable_lines(log: String) -> (Vec<u64>, usize) {
    let report = run_with(&["lot", "-", "--json"], log).report();
    let units = report["units"].as_array().unwrap();
    let unreadable = units.iter().filter(|unit| unit["verdict"] == "unreadable");
    (unreadable.map(|unit| unit["line"].as_u64().unwrap()).collect(), units.len())
}

#[test]
fn a_failed_read_counts_whatever_stands_before_the_name() {
    for layout in [
        "2031-03-09 08:1#:00,P40#,@",
        "\"09/03/2031 08:1#\";\"P40#\";\"@\"",
        "[08:15:00] P40# @",
        "Mar  9 08:1#:00 bench edid: P40# @",
        "2031-03-09 08:1#:00,@",
        "2031-03-09,@,line 2",
    ] {
        for failed in [1, 3, 5] {
            let line = |at: u32| {
                let read =
                    if at == failed { "no ack".into() } else { hex::encode(unit(at + 9, &[])) };
                layout.replace('#', &at.to_string()).replace('@', &read) + "\n"
            };
            let found = unreadable_lines((1..=5).map(line).collect());
            assert_eq!(found, (vec![failed.into()], 5), "{layout}");
        }
    }
}

#[test]
fn a_timed_remark_is_no_unit() {
    let read =
        |at: u32| format!("2031-03-09 08:1{at}:00 P40{at} {}\n", hex::encode(unit(at + 9, &[])));
    let log: String = (1..=4).map(read).collect();
    assert_eq!(unreadable_lines(log + "2031-03-09 08:19:00 tray is empty\n"), (vec![], 4));
    let wordy = |at| format!("{}2031-03-09 08:1{at}:30 P40{at} done\n", read(at));
    assert_eq!(unreadable_lines((1..=4).map(wordy).collect()), (vec![], 4));
}

#[test]
fn a_short_read_borrows_no_digit_from_what_follows() {
    let [a, b, c] = [5, 6, 7].map(|serial| hex::encode(unit(serial, &[])));
    let (short, last) = b.split_at(b.len() - 1);
    for log in [
        format!("{last}031-03-09,P1,{a}\n{last}031-03-09,P2,{short}\n{last}031-03-09,P3,{c}\n"),
        format!("P1,{a},{last}\nP2,{short},{last}\nP3,{c},{last}\n"),
    ] {
        assert_eq!(unreadable_lines(log), (vec![2], 3));
    }
    let wrapped = |digits: &str| digits.as_bytes().chunks(51).collect::<Vec<_>>().join(&b'\n');
    run_with(&["verify-checksum", "-"], wrapped(&b)).exits(0);
    let followed = [wrapped(short), format!("\n{last}031-03-09 done\n").into_bytes()].concat();
    assert_ne!(run_with(&["verify-checksum", "-"], followed).status, 0);
}
