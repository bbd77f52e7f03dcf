//! What has been released keeps working. The files in `released/` only ever grow.

use panelscope::check::Rule;
use serde_json::Value as Json;

use crate::support::*;

#[test]
fn every_released_rule_is_still_known() {
    for name in include_str!("released/rules.txt").split_whitespace() {
        assert!(Rule::named(name).is_ok(), "{name}");
    }
}

#[test]
fn every_released_key_and_type_is_still_in_the_schema() {
    let schema = include_str!("../../docs/schema.json");
    for name in include_str!("released/keys.txt").split_whitespace() {
        assert!(schema.contains(&format!("\"{name}\"")), "{name}");
    }
}

#[test]
fn every_released_command_still_has_its_flags() {
    for line in include_str!("released/flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let args: Vec<_> = command.split(' ').chain(["--help"]).collect();
        let help = run(&args).exits(0).stdout;
        let words: Vec<_> = help.split([' ', '\n', '[']).collect();
        for flag in flags.split_whitespace() {
            assert!(words.contains(&flag), "{command} {flag}");
        }
    }
}

#[test]
fn a_description_of_schema_1_gives_its_bytes() {
    let written = run_with(&["encode"], include_str!("released/description.toml")).exits(0);
    assert!(written.stdout.lines().eq(include_str!("released/description.hex").lines()));
}

/// Whether `whole` has all that `part` has.
fn holds(whole: &Json, part: &Json) -> bool {
    match part {
        Json::Object(keys) => keys.iter().all(|(key, value)| holds(&whole[key], value)),
        Json::Array(entries) => entries.iter().enumerate().all(|(at, it)| holds(&whole[at], it)),
        Json::Number(number) => whole.as_f64() == number.as_f64(),
        _ => whole == part,
    }
}

#[test]
fn a_panel_file_of_schema_1_opens_whole() {
    let args = ["panel", "show", "tests/integration/released/panel.toml", "--json"];
    let shown = run(&args).exits(0).report();
    let stored: Json = toml::from_str(include_str!("released/panel.toml")).unwrap();
    for (key, value) in stored.as_object().unwrap() {
        assert!(holds(&shown[key], value), "{key}: {value} became {}", shown[key]);
    }
}
