//! Tests that the pages of `docs/` which are made from the code are current.
//!
//! `PANELSCOPE_UPDATE=1 cargo test generated` rewrites them.

mod blocks;
mod rules;
mod schema;

use std::{env, fs};

pub(crate) use schema::description;

const NOTICE: &str = "<!-- Generated from the code: PANELSCOPE_UPDATE=1 cargo test generated -->";

fn assert_current(name: &str, wanted: &str) {
    let path = format!("docs/{name}");
    if env::var_os("PANELSCOPE_UPDATE").is_some() {
        fs::write(&path, wanted).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|page| page.lines().eq(wanted.lines()));
    assert!(is_current, "{path} is stale; run PANELSCOPE_UPDATE=1 cargo test generated");
}

#[test]
fn the_page_of_rules_is_current() {
    assert_current("rules.md", &format!("{NOTICE}\n{}", rules::page()));
}

#[test]
fn the_page_of_blocks_is_current() {
    assert_current("blocks.md", &format!("{NOTICE}\n{}", blocks::page()));
}

#[test]
fn the_json_schema_is_current() {
    assert_current("schema.json", &schema::text());
    for (command, schema) in schema::of_commands() {
        assert_current(&format!("schema/{command}.json"), &schema);
    }
}
