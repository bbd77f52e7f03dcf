//! The clock edge, the polarities and the sync mode, where the sheet puts them into words.

use super::doubt::Place;
use super::found::Found;
use super::table::Sheet;
use super::vocabulary::{Pattern, Words, vocabulary};
use crate::panel::{Pin, PinRole};

/// A line without any of these says nothing of a signal, and is spared the patterns.
const CUES: [&str; 7] = ["mode", "only", "edge", "polarity", "active", "logic", "when"];

type Statement = (Words, Place);

pub(super) fn read(sheet: &Sheet, pins: &[Pin], found: &mut Found) {
    let is_parallel = found.get("interface.type") == "rgb";
    if !is_parallel && found.get("interface.type") != "lvds" {
        return;
    }
    let statements = statements(sheet);
    if let Some((mode, place)) = sync_mode(&statements, pins, is_parallel, found) {
        found.set("signal.sync_mode", mode.into(), place);
    }
    // On LVDS the transmitter samples the signals, and not the panel.
    for (name, choices) in vocabulary().signal.iter().filter(|_| is_parallel) {
        let key = format!("signal.{name}");
        let mut said =
            statements.iter().filter_map(|(words, at)| Some((choices.first(words)?, *at)));
        let Some((value, place)) = said.next() else { continue };
        match said.find(|(other, _)| *other != value) {
            Some((other, at)) => found.doubt(
                &key,
                at,
                format!("{key} is left out: {other} here, {value} at {place}"),
            ),
            None => found.set(&key, value.into(), place),
        }
    }
}

fn statements(sheet: &Sheet) -> Vec<Statement> {
    let mut statements = Vec::new();
    for (line, topics) in sheet.lines_with_topics() {
        let text = line.text().to_lowercase();
        if CUES.iter().any(|cue| text.contains(cue)) && !topics.has("@revision") {
            // `DE (data enable) only` and `(DE only)` say the same.
            let outside: String = text.split(['(', ')']).step_by(2).collect();
            let words = Words::new(&text).and(&Words::new(&outside)).and(topics);
            statements.push((words, line.place()));
        }
    }
    statements
}

fn sync_mode(
    statements: &[Statement],
    pins: &[Pin],
    is_parallel: bool,
    found: &Found,
) -> Option<(&'static str, Place)> {
    let framing = &vocabulary().framing;
    let said = |mode: &Pattern| {
        let fits = |(words, _): &&Statement| mode.fits(words) && !framing.not.fits(words);
        statements.iter().find(fits).map(|(_, place)| *place)
    };
    let has_pin = |name: &Pattern| pins.iter().any(|pin| name.fits_text(&pin.name));
    let is_whole = is_parallel && !PinRole::Unknown.is_among(pins);
    let wired = (has_pin(&framing.de_pin), has_pin(&framing.sync_pin));
    match (said(&framing.de), said(&framing.sync), wired) {
        // A mode takes its pins, whatever the driver IC could do.
        (.., (false, true)) if is_whole => Some(("sync", found.place_of("connector.pins")?)),
        (_, None, (true, false)) if is_whole => Some(("de", found.place_of("connector.pins")?)),
        (Some(place), Some(_), _) => Some(("de_or_sync", place)),
        (Some(place), None, _) => Some(("de", place)),
        _ => None,
    }
}
