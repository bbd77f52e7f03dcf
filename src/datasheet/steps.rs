//! The power sequence: a table of named intervals, or inequalities beside a diagram.

use serde_json::json;

use super::doubt::Place;
use super::found::Found;
use super::quantity::{self, MAX, MIN};
use super::table::{Row, Sheet};
use super::vocabulary::{Dimension, Unit};
use super::words::{Line, Word};
use crate::panel::Limits;

const MS: Unit = Unit { dimension: Dimension::Time, scale: 1.0 };

/// No sequence has more.
const MAX_STEPS: usize = 64;

struct Step {
    name: String,
    time_ms: Limits,
    meaning: Option<String>,
    place: Place,
}

impl Step {
    fn key(&self) -> String {
        format!("power_sequence.steps.{}", self.name)
    }
}

pub(super) fn read(sheet: &Sheet, found: &mut Found) {
    let mut kept: Vec<Step> = Vec::new();
    for step in steps(sheet).into_iter().take(MAX_STEPS) {
        if let Some(old) = kept.iter().find(|old| old.name.eq_ignore_ascii_case(&step.name)) {
            if old.time_ms != step.time_ms {
                let message =
                    format!("step {} is given again; only {} is read", step.name, old.place);
                found.doubt(step.place, message);
            }
        } else if found.check_order(&step.key(), step.time_ms, step.place) {
            kept.push(step);
        }
    }
    let number = |step: &Step| step.name[1..].parse::<u8>().ok();
    if kept.iter().all(|step| number(step).is_some()) {
        kept.sort_by_key(number);
    }
    let Some(first) = kept.first() else { return };
    let entries = kept
        .iter()
        .map(|it| json!({ "name": it.name, "time_ms": it.time_ms, "meaning": it.meaning }));
    found.set("power_sequence.steps", entries.collect(), first.place);
    found.places.extend(kept.iter().map(|step| (step.key(), step.place)));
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
    let has_printed = steps.iter().any(|step| !step.place.recognised);
    steps.retain(|step| {
        !step.place.recognised || (!has_printed && step.time_ms.values().all(is_round))
    });
    steps
}

/// Delays are round numbers, which is the only check that a recognised one can be put to.
fn is_round(time_ms: f64) -> bool {
    let digits = time_ms.to_string().replace('.', "");
    ["", "1", "12", "15", "16", "2", "25", "3", "4", "5", "6", "8"]
        .contains(&digits.trim_matches('0'))
}

/// `T1`, `t12`, `t1_C` or `tA`. A symbol such as `tRESET` counts if `is_any_symbol`.
fn name(word: &str, is_any_symbol: bool) -> Option<String> {
    let word = word.trim_matches(|c: char| !c.is_alphanumeric());
    let rest = word.strip_prefix(['T', 't'])?.trim_start_matches(['_', '{']);
    let is_plain =
        rest.len() <= 12 && rest.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    let is_numbered = rest.starts_with(|c: char| c.is_ascii_digit()) && rest.len() <= 4;
    let is_symbol = rest
        .contains(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || "-_".contains(c))
        && !word.starts_with("turn-")
        && !word.starts_with("Turn-")
        && (word.starts_with('t') || !["TFT", "TBD", "TYP", "TO", "TIME", "TP"].contains(&word));
    let is_edge = ["r", "f", "on", "off"].contains(&rest);
    (is_plain && (is_numbered || is_any_symbol && (is_symbol || is_edge)))
        .then(|| format!("T{rest}"))
}

fn of_row(row: &Row) -> Option<Step> {
    let is_titled = row.words.has("@sequence");
    let label = format!(" {}", row.label).replace(" T ", " T").replace(" t ", " t");
    let words: Vec<_> = label.split_whitespace().collect();
    let is_elsewhere = row.words.has("@revision") || (!is_titled && words.len() > 1);
    if is_elsewhere
        || row.is_misaligned
        || !row.has_numbers()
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
    Some(Step { name, time_ms: row.limits_in(MS)?, meaning, place: row.place })
}

/// A piece of an inequality.
enum Term {
    Name(String),
    Time(f64, Option<Unit>),
    Less,
    More,
    Other,
}

/// In the Symbol font, ≤ and ≥ come out as `d` and `t`.
fn terms(line: &Line) -> Vec<Term> {
    let mut terms = Vec::new();
    for word in &line.words {
        let text = word.text.replace("<=", "<").replace(">=", ">");
        let text =
            text.replace(['≤', '<'], " < ").replace(['≥', '>'], " > ").replace([',', ';'], " ; ");
        for part in text.split_whitespace() {
            let unit = Unit::parse(part).filter(|unit| unit.dimension == Dimension::Time);
            let term = match (part, terms.last_mut()) {
                (_, Some(Term::Time(_, own @ None))) if unit.is_some() => {
                    *own = unit;
                    continue;
                }
                ("<" | "d", _) => Term::Less,
                (">" | "t", _) => Term::More,
                _ => match (name(part, true), quantity::of_cell(part)) {
                    (Some(name), _) => Term::Name(name),
                    (_, Some((value, unit))) => Term::Time(value, unit),
                    _ => Term::Other,
                },
            };
            terms.push(term);
        }
    }
    terms
}

/// `0.5 ms ≤ T1 ≤ 10 ms` or `T3 ≥ 200 ms`.
fn inequalities(line: &Line) -> Vec<Step> {
    let terms = terms(line);
    let step = |(at, term): (usize, &Term)| {
        let Term::Name(name) = term else { return None };
        let before = match terms[..at] {
            [.., Term::Time(value, unit), Term::Less] => Some((MIN, value, unit)),
            [.., Term::Time(value, unit), Term::More] => Some((MAX, value, unit)),
            _ => None,
        };
        let after = match terms[at + 1..] {
            [Term::Less, Term::Time(value, unit), ..] => Some((MAX, value, unit)),
            [Term::More, Term::Time(value, unit), ..] => Some((MIN, value, unit)),
            _ => None,
        };
        let shared = [before, after].into_iter().flatten().find_map(|(.., unit)| unit);
        let mut values = [None; 3];
        for (column, value, unit) in [before, after].into_iter().flatten() {
            let unit = unit.or(shared).or((value == 0.0).then_some(MS))?;
            values[column] = Some(value * unit.scale).filter(|_| unit.dimension == Dimension::Time);
        }
        let time_ms = quantity::limits(values).rounded();
        (time_ms != Limits::NONE).then(|| Step {
            name: name.clone(),
            time_ms,
            meaning: None,
            place: line.place(),
        })
    };
    terms.iter().enumerate().filter_map(step).collect()
}
