//! The JSON Schema in docs/ holds for what `decode` really writes.

use serde_json::{Value as Json, json};

use crate::support::*;

fn validator() -> impl Fn(&Json) -> Result<(), String> {
    let mut schemas = boon::Schemas::new();
    let root = boon::Compiler::new().compile("docs/schema.json", &mut schemas).unwrap();
    move |document| schemas.validate(document, root).map_err(|error| format!("{error:#}"))
}

fn assert_valid(validate: impl Fn(&Json) -> Result<(), String>, json_lines: &str) {
    assert!(!json_lines.is_empty());
    for line in json_lines.lines() {
        let report: Json = serde_json::from_str(line).unwrap();
        validate(&report).unwrap_or_else(|error| panic!("{}: {error}", report["source"]));
        validate(&report["edid"]).unwrap();
    }
}

#[test]
fn reports_and_descriptions_are_valid() {
    let args = ["decode", "examples/dumps", "--bytes", "--hide-serials", "--format", "jsonl"];
    assert_valid(validator(), &run(&args).exits(0).stdout);
}

#[test]
fn a_wrong_type_a_value_out_of_range_and_an_unknown_key_are_not() {
    let validate = validator();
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
    assert_valid(validator(), &run(&["decode", &rare, &damaged, "--format", "jsonl"]).stdout);
}
