//! What has been released keeps working. The files in `released/` only ever grow.

use std::collections::BTreeSet;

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

/// Each line of the file has a command's arguments, and the JSON that the release printed for them.
#[test]
fn every_released_json_path_is_still_there_with_its_type() {
    for line in include_str!("released/output.jsonl").lines() {
        let released: Json = serde_json::from_str(line).unwrap();
        let words = released["args"].as_str().unwrap().split(' ');
        let scratch = Scratch::new();
        let args: Vec<_> =
            words.map(|word| word.replace("SCRATCH", &scratch.path("out"))).collect();
        let args: Vec<_> = args.iter().map(String::as_str).collect();
        let status = released["status"].as_i64().unwrap() as i32;
        let printed = serde_json::from_str(&run(&args).exits(status).stdout).unwrap();
        let now = typed_paths(&printed, "");
        let lost: Vec<_> =
            typed_paths(&released["printed"], "").difference(&now).cloned().collect();
        assert!(lost.is_empty(), "{args:?} has lost {lost:?}");
    }
}

/// Such as `[].modes[].h_active: number`. A null promises only that the key is there.
fn typed_paths(value: &Json, path: &str) -> BTreeSet<String> {
    let (kind, inner): (_, Vec<_>) = match value {
        Json::Null => return [path.into()].into(),
        Json::Bool(_) => ("boolean", Vec::new()),
        Json::Number(_) => ("number", Vec::new()),
        Json::String(_) => ("string", Vec::new()),
        Json::Array(all) => ("array", all.iter().map(|it| (format!("{path}[]"), it)).collect()),
        Json::Object(all) => {
            ("object", all.iter().map(|(key, it)| (format!("{path}.{key}"), it)).collect())
        }
    };
    let inner = inner.into_iter().flat_map(|(path, value)| typed_paths(value, &path));
    inner.chain([path.into(), format!("{path}: {kind}")]).collect()
}

#[test]
fn a_baseline_of_schema_1_still_accepts() {
    let args = ["check", "panel:B140XW02-V4", "--strict", "--baseline"];
    run(&[&args[..], &["tests/integration/released/baseline.json"]].concat()).exits(0);
    run(&args[..3]).exits(1);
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
