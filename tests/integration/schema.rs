//! The JSON Schemas in docs/ hold for what the commands really write.

use serde_json::{Value as Json, json};

use crate::support::*;

fn validator(path: &str) -> impl Fn(&Json) -> Result<(), String> + use<> {
    let mut schemas = boon::Schemas::new();
    let root = boon::Compiler::new().compile(path, &mut schemas).unwrap();
    move |document| schemas.validate(document, root).map_err(|error| format!("{error:#}"))
}

fn assert_valid(validate: impl Fn(&Json) -> Result<(), String>, json_lines: &str) {
    assert!(!json_lines.is_empty());
    for line in json_lines.lines() {
        let report: Json = serde_json::from_str(line).unwrap();
        validate(&report).unwrap_or_else(|error| panic!("{}: {error}", report["source"]));
        // A description with `??` must be filled in first.
        assert_eq!(validate(&report["edid"]).is_ok(), report.get("unread_offsets").is_none());
    }
}

/// Each line must fit the schema of `command`, and must not once its first key is gone.
#[track_caller]
pub fn assert_fits(command: &str, json_lines: &str) {
    let validate = validator(&format!("docs/schema/{command}.json"));
    assert!(!json_lines.is_empty(), "{command}");
    for line in json_lines.lines() {
        let mut object: Json = serde_json::from_str(line).unwrap();
        validate(&object).unwrap_or_else(|error| panic!("{command}: {error}"));
        object.as_object_mut().unwrap().remove("schema");
        assert!(validate(&object).is_err(), "{command} requires no schema key");
    }
}

#[test]
fn each_commands_json_fits_its_schema() {
    let scratch = Scratch::new();
    for (command, args) in [
        ("decode", "decode examples/dumps examples/damaged --bytes"),
        ("verify-checksum", "verify-checksum examples/damaged examples/dumps"),
        ("verify-checksum", "verify-checksum examples/damaged/edited.hex --fix -o SCRATCH"),
        ("diff", "diff examples/dumps/B140XW02-V4.hex examples/damaged/slipped.hex"),
        ("diff", "diff --panels B140XW02-V4 examples/datasheet.txt"),
        ("timing-check", "timing-check examples/dumps --link dsi:4 --source rockchip-dsi"),
        ("timing-check", "timing-check --panel B140XW02-V4 --board examples/board.dts"),
        ("lot", "lot examples/lot.log LICENSE"),
        ("check", "check examples/dumps examples/datasheet.txt"),
        ("check-rule", "check --list-rules"),
        ("mode", "mode examples/board.dts --all"),
        ("fit", "fit --panel B156XTK01.0"),
        ("fit", "fit --panel B156XTK01.0 --clock 5"),
        ("panel-list", "panel list"),
        ("panel-show", "panel show B140XW02-V4"),
        ("panel-import", "panel import examples/datasheet.txt"),
        ("source-list", "source list"),
        ("source-show", "source show sn65dsi84"),
        ("unreadable", "check LICENSE --with-unreadable"),
    ] {
        let args = args.replace("SCRATCH", &scratch.path("out")) + " --format jsonl";
        assert_fits(command, &run(&Vec::from_iter(args.split(' '))).stdout);
    }
}

#[test]
fn reports_and_descriptions_are_valid() {
    let args = ["decode", "examples/dumps", "--bytes", "--hide-serials", "--format", "jsonl"];
    assert_valid(validator("docs/schema.json"), &run(&args).exits(0).stdout);
}

#[test]
fn a_wrong_type_a_value_out_of_range_and_an_unknown_key_are_not() {
    let validate = validator("docs/schema.json");
    for (key, value) in [("product_code", json!("x")), ("year", json!(1900)), ("yaer", json!(2020))]
    {
        let mut edited = description(&sound_edid());
        edited["base"][key] = value;
        assert!(validate(&edited).is_err(), "{key}");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn reports_of_rare_blocks_and_damaged_dumps_are_valid() {
    let [rare, damaged] = ["rare-blocks", "damaged"].map(reference);
    let reports = run(&["decode", &rare, &damaged, "--format", "jsonl"]).stdout;
    assert!(reports.contains("unread_offsets"));
    assert_valid(validator("docs/schema.json"), &reports);
}
