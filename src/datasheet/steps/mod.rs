//! The power sequence: a table of named intervals, or inequalities beside a diagram.

mod inequality;
mod roles;
mod step;

use serde_json::json;

use super::cells;
use super::found::Found;
use super::table::{Row, Sheet};
use super::words::Word;
use crate::panel::Limits;
use inequality::inequalities;
use step::{MS, Step, name};

const STEPS: &str = "power_sequence.steps";

/// No sequence has more.
const MAX_STEPS: usize = 64;

pub(super) fn read(sheet: &Sheet, found: &mut Found) {
    let mut kept: Vec<Step> = Vec::new();
    for step in steps(sheet).into_iter().take(MAX_STEPS) {
        let key = step.key();
        if let Some(old) = kept.iter_mut().find(|old| old.is_called(&step.name)) {
            if old.time_ms == Limits::NONE && step.time_ms.is_rising() {
                (old.time_ms, old.place) = (step.time_ms, step.place);
            } else if ![old.time_ms, Limits::NONE].contains(&step.time_ms) {
                let message =
                    format!("step {} is given again; only {} is read", step.name, old.place);
                found.doubt(&key, step.place, message);
            }
        } else if found.check_order(&key, step.time_ms, step.place) {
            if let Some(cell) = &step.unread_cell {
                let message = format!("\"{cell}\" in step {} is not read as a time", step.name);
                found.doubt(&key, step.place, message);
            }
            kept.push(step);
        }
    }
    roles::assign(sheet, found.get("interface.type") == "edp", &mut kept);
    kept.truncate(MAX_STEPS);
    let number = |step: &Step| step.name[1..].parse::<u8>().ok();
    if kept.iter().all(|step| number(step).is_some()) {
        kept.sort_by_key(number);
    }
    let Some(first) = kept.first() else { return };
    let entries = kept.iter().map(
        |it| json!({ "name": it.name, "time_ms": it.time_ms, "meaning": it.meaning, "role": it.role }),
    );
    found.set(STEPS, entries.collect(), first.place);
    if kept.iter().all(|step| step.time_ms == Limits::NONE) {
        // The times stand in a picture, so the sequence still counts as missing.
        found.places.retain(|(key, _)| key != STEPS);
    } else {
        found.places.extend(kept.iter().map(|step| (step.key(), step.place)));
    }
}

/// The steps in the text, or else those that were recognised in pictures.
fn steps(sheet: &Sheet) -> Vec<Step> {
    let mut steps: Vec<_> = sheet.rows().filter_map(of_row).collect();
    for (line, topics) in sheet.lines_with_topics() {
        // `If T3 < 200 ms, the picture may flicker` states no limit.
        let is_condition =
            |word: &Word| ["if", "when", "case"].contains(&&*word.text.to_lowercase());
        if topics.has("@sequence") && !line.words.iter().any(is_condition) {
            steps.extend(inequalities(line));
        }
    }
    let has_printed =
        steps.iter().any(|step| !step.place.recognised && step.time_ms != Limits::NONE);
    // `TY3` is a misread `T13`.
    let is_misnamed = |name: &str| {
        name.len() <= 3
            && name[1..].starts_with(char::is_alphabetic)
            && name.ends_with(char::is_numeric)
    };
    steps.retain(|step| {
        !step.place.recognised
            || (!has_printed && !is_misnamed(&step.name) && step.time_ms.values().all(is_round))
    });
    steps
}

/// Delays are round numbers, which is the only check that a recognised one can be put to.
fn is_round(time_ms: f64) -> bool {
    let digits = time_ms.to_string().replace('.', "");
    let digits = digits.trim_matches('0');
    digits.len() <= if time_ms < 100.0 { 1 } else { 2 }
        || ["12", "15", "16", "25"].contains(&digits)
}

fn of_row(row: &Row) -> Option<Step> {
    let is_titled = row.words.has("@sequence");
    let label = format!(" {}", row.label).replace(" T ", " T").replace(" t ", " t");
    let words: Vec<_> = label.split_whitespace().collect();
    let is_elsewhere = row.words.has("@revision") || (!is_titled && words.len() > 1);
    if is_elsewhere
        || row.is_misaligned
        || (!row.has_numbers() && (!is_titled || row.cells.is_none()))
        || (row.cells.is_none() && (!is_titled || row.limits.typ.is_some()))
    {
        return None;
    }
    let named = |is_any_symbol| {
        words.iter().enumerate().find_map(|(at, word)| Some((at, name(word, is_any_symbol)?)))
    };
    let (at, name) = named(false).or_else(|| named(is_titled))?;
    // `T1 + T2` is a sum of steps, and no step.
    if words.iter().any(|word| word.contains('+')) && words.len() <= 5 {
        return None;
    }
    let mut meaning = [&words[..at], &words[at + 1..]].concat();
    // A column says which end of the link must keep to the step.
    let is_end = |word: &&str| ["source", "sink"].contains(&&*word.to_lowercase());
    if meaning.first().is_some_and(is_end) {
        meaning.remove(0);
    } else {
        meaning.pop_if(|word| is_end(word));
    }
    let meaning = meaning.join(" ");
    let meaning = (meaning.split(' ').count() > 2).then_some(meaning);
    let time_ms = if row.has_numbers() { row.limits_in(MS)? } else { Limits::NONE };
    let unread_cell = cells::unread(row).map(String::from);
    Some(Step { meaning, unread_cell, ..Step::new(name, time_ms, row.place) })
}
