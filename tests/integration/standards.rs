//! The standard tables and formulas against the reference's values.

use std::collections::HashMap;

use panelscope::edid::Edid;
use panelscope::timing::Mode;

use crate::support::*;

type Row = HashMap<String, String>;

fn rows(table: &str) -> Vec<Row> {
    let rows = csv::Reader::from_path(reference(table)).unwrap().into_deserialize();
    rows.map(Result::unwrap).collect()
}

#[track_caller]
fn assert_agrees(mode: Mode, row: &Row) {
    for (key, ours) in serde_json::to_value(mode).unwrap().as_object().unwrap() {
        let Some(theirs) = row.get(key) else { continue };
        let ours = ours.as_f64().unwrap_or_else(|| ours.as_bool().unwrap().into());
        assert!(
            (ours - theirs.parse::<f64>().unwrap()).abs() < 0.0011,
            "{key} is {ours} for {row:?}"
        );
    }
}

/// The mode that an EDID gains from the bit that `code` names, such as "0x23.7".
fn established(base: Vec<u8>, start: usize, code: &str) -> Mode {
    let (offset, bit) = code[2..].split_once('.').unwrap();
    let patch = (
        start + usize::from_str_radix(offset, 16).unwrap(),
        &[1 << bit.parse::<u8>().unwrap()][..],
    );
    Edid::parse(&patched(base, &[patch])).unwrap().modes()[1].mode
}

#[test]
#[ignore = "needs the reference data"]
fn every_table_agrees() {
    let with_third_list = patched(sound_edid(), &[(0x4B, &[0xF7, 0, 0x0A])]);
    for row in rows("tables/timings.csv") {
        let code = &row["code"];
        let mode = match &*row["list"] {
            "established" => established(sound_edid(), 0, code),
            "established-3" => established(with_third_list.clone(), 0x48, code),
            "hdmi-vic" => continue,
            list => format!("{list}:{code}").parse().unwrap(),
        };
        assert_agrees(mode, &row);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_formula_agrees() {
    for row in rows("tables/formulas.csv") {
        let [formula, width, height, hz] =
            ["formula", "h_active", "v_active", "asked_hz"].map(|key| &row[key]);
        let mut mode: Mode = format!("{formula}:{width}x{height}@{hz}").parse().unwrap();
        // Where the clock is a whole number of kHz, the reference's floating point can fall short.
        let is_exact =
            mode.refresh_hz().is_some_and(|got| (got - hz.parse::<f64>().unwrap()).abs() < 1e-9);
        if is_exact && row["pixel_clock_khz"] == (mode.pixel_clock_khz - 1).to_string() {
            mode.pixel_clock_khz -= 1;
        }
        assert_agrees(mode, &row);
    }
}
