//! Real datasheets, and real files that are not datasheets.

use std::fs;

use panelscope::panel::Panel;
use serde_json::Value as Json;

use crate::support::{reference, run, run_with};

/// Its rows are merged in pairs and many values are lost.
const MANGLED: &str = "B116XTN02.3-3A.txt";

/// Each sheet's name, what it should give, and what it gives.
fn imports() -> impl Iterator<Item = (String, Json, Json)> {
    let expected = fs::read_to_string(reference("datasheets/expected.json")).unwrap();
    let expected: serde_json::Map<_, _> = serde_json::from_str(&expected).unwrap();
    expected.into_iter().map(|(name, expected)| {
        let path = reference(&format!("datasheets/{name}"));
        (name, expected, run(&["panel", "import", &path, "--json"]).exits(0).report())
    })
}

#[test]
#[ignore = "needs the reference data"]
fn every_edid_comes_out_and_no_byte_is_wrong() {
    for (name, expected, panel) in imports() {
        assert!(name.starts_with(panel["name"].as_str().unwrap()), "{name}: {}", panel["name"]);
        if name == MANGLED {
            let [read, right] = [&panel, &expected].map(|edid| edid["edid_hex"].as_str().unwrap());
            assert!(read.chars().zip(right.chars()).all(|(a, b)| a == '?' || a == b), "{read}");
            assert!(read.matches("??").count() < 64, "{read}");
        } else {
            assert_eq!(panel["edid_hex"], expected["edid_hex"], "{name}");
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_timing_cell_comes_out() {
    for (name, mut expected, panel) in imports() {
        // This sheet gives its rate in the table's caption, which expected.json leaves out.
        if name == "N116BGE-EA2.pdf" {
            expected["timing"]["refresh_hz"] = serde_json::json!([null, 60, null]);
        }
        for (key, right) in expected["timing"].as_object().unwrap() {
            let read = &panel["timing"][key];
            match right.as_array() {
                Some(right) => assert_eq!(
                    Vec::from_iter(["min", "typ", "max"].map(|column| read[column].as_f64())),
                    Vec::from_iter(right.iter().map(Json::as_f64)),
                    "{name}: {key}"
                ),
                None => assert_eq!(read, right, "{name}: {key}"),
            }
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_stale_binary_column_is_reported() {
    let sheet = reference("datasheets/B133XW01-V7.txt");
    let finding =
        run(&["verify-checksum", &sheet, "--json"]).exits(0).report()["findings"][0].take();
    assert!(
        finding["rule"] == "datasheet-bytes-disagree" && finding["offset"] == 0x0A,
        "{finding}"
    );
    assert!(finding["message"].as_str().unwrap().contains("hex 2C, binary 00101110, decimal 44"));
}

#[test]
#[ignore = "needs the reference data and Poppler"]
fn a_pdf_is_an_input_like_any_other() {
    let pdf = fs::read(reference("datasheets/N116BGE-EA2.pdf")).unwrap();
    let report = run_with(&["decode", "-", "--json"], &pdf).exits(0).report();
    assert_eq!(report["summary"]["manufacturer"], "CMN");
    run_with(&["decode", "-"], &pdf[..200]).refuses(&["cannot read it"]);
    let linearised = std::fs::read(reference("datasheets/AT070TN92.pdf")).unwrap();
    run_with(&["decode", "-"], &linearised[..3000]).refuses(&["broken or cut short"]);
    run(&["decode", &reference("datasheets/LP097QX1-SPC1.pdf")]).refuses(&["has no EDID"]);
}

#[test]
#[ignore = "needs the reference data"]
fn no_dump_is_taken_for_a_datasheet() {
    for entry in ["forms", "damaged"].iter().flat_map(|name| fs::read_dir(reference(name)).unwrap())
    {
        let path = entry.unwrap().path();
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        assert!(Panel::from_datasheet(&text).is_err(), "{}", path.display());
    }
}
