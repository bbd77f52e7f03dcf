//! What a summary says in words: the surface, the number of colours and the interface.

use serde_json::json;

use super::doubt::Place;
use super::found::Found;
use super::pins::Pins;
use super::quantity::{self, Token};
use super::table::Sheet;
use super::vocabulary::{Choices, Pattern, Words, vocabulary};
use super::words::{Line, joined};
use crate::panel::PinRole;

/// A longer first cell is a sentence, and no label.
const MAX_LABEL_WORDS: usize = 6;

/// A line of a summary, such as `Surface treatment   Anti-glare`.
struct Statement {
    label: Words,
    value: String,
    place: Place,
}

pub(super) fn read(sheet: &Sheet, pins: &Pins, found: &mut Found) {
    let (statements, vocabulary) = (statements(sheet), vocabulary());
    let cues = &vocabulary.cues;
    let stated = |cue, choices| stated(&statements, cue, choices).map(|(it, by)| (it, by.place));
    if let Some((surface, place)) = stated(&cues.surface, &vocabulary.surfaces) {
        found.set("optical.surface", surface.into(), place);
    }
    read_interface(&statements, pins, found);
    // The width of a parallel bus, as in `RGB 18 bit`, gives the depth too.
    let is_parallel = found.get("interface.type") == "rgb";
    let depth = stated(&cues.depth, &vocabulary.depths)
        .or_else(|| depth_in_prose(sheet))
        .or_else(|| stated(&cues.interface, &vocabulary.depths).filter(|_| is_parallel));
    if let Some((bits, place)) = depth {
        found.set("optical.bits_per_color", json!(bits.parse::<u8>().ok()), place);
    }
}

/// The first statement whose label fits `cue` and whose value names one of `choices`, with that.
fn stated<'a>(
    statements: &'a [Statement],
    cue: &Pattern,
    choices: &'static Choices,
) -> Option<(&'static str, &'a Statement)> {
    let mut about = statements.iter().filter(|it| cue.fits(&it.label));
    about.find_map(|it| Some((choices.first(&Words::new(&it.value))?, it)))
}

fn read_interface(statements: &[Statement], pins: &Pins, found: &mut Found) {
    let kinds = &vocabulary().interfaces;
    let summary = stated(statements, &vocabulary().cues.interface, kinds);
    // The pins are surer than a summary, which is often left over from another model.
    let of_pins = kinds.first(&pins.video_words).zip(pins.video_place);
    let Some((kind, place)) = of_pins.or(summary.map(|(kind, it)| (kind, it.place))) else {
        return;
    };
    found.set("interface.type", kind.into(), place);
    let summary = summary.filter(|(own, _)| *own == kind && kind != "rgb");
    let said = summary.and_then(|(_, it)| Some((lanes(&it.value)?, it.place)));
    let video_pins = pins.all.iter().filter(|pin| pin.role == PinRole::Video).count();
    if let Some((lanes, place)) = said.or(lanes_of_pins(kind, video_pins).zip(Some(place))) {
        found.set("interface.lanes", lanes.into(), place);
    }
}

fn statements(sheet: &Sheet) -> Vec<Statement> {
    let mut statements = Vec::new();
    for (line, topics) in sheet.lines_with_topics() {
        let mut cells =
            line.filled_cells().map(joined).skip_while(|cell| quantity::of_cell(cell).is_some());
        let Some(first) = cells.next().filter(|_| !vocabulary().cues.aside.fits(topics)) else {
            continue;
        };
        let (label, start) = first.split_once([':', '[']).unwrap_or((&first, ""));
        let value = cells.fold(start.to_owned(), |value, cell| value + " " + &cell);
        if !value.is_empty() && label.split(' ').count() <= MAX_LABEL_WORDS {
            statements.push(Statement {
                label: Words::new(label).and(topics),
                value,
                place: line.place(),
            });
        } else if topics.has("@general")
            && line.words.len() <= MAX_LABEL_WORDS
            && first.to_lowercase().ends_with("interface")
        {
            // A list of features says `2 channel LVDS interface`.
            statements.push(Statement {
                label: Words::new("interface"),
                value: line.text(),
                place: line.place(),
            });
        }
    }
    statements.sort_by_key(|it| it.place.recognised);
    statements
}

/// `... can display 262,144 colors`.
fn depth_in_prose(sheet: &Sheet) -> Option<(&'static str, Place)> {
    let depth = |line: &Line| {
        let is_colours = |at: &usize| line.words[*at].text.to_lowercase().starts_with("colo");
        let words_before = |at: usize| joined(&line.words[at.saturating_sub(2)..at]);
        let counts = (0..line.words.len()).filter(is_colours).map(words_before);
        let mut counts = counts.filter(|count| !count.contains("bit"));
        counts.find_map(|count| vocabulary().depths.first(&Words::new(&count)))
    };
    let mut general = sheet.lines_with_topics().filter(|(_, topics)| topics.has("@general"));
    general.find_map(|(line, _)| Some((depth(line)?, line.place())))
}

/// `4 lanes`, `2-ch` or `dual channel`.
fn lanes(text: &str) -> Option<u8> {
    let text = text.to_lowercase().replace('-', " ");
    // In `1 port, 4 lanes` the lanes are meant.
    let nouns: &[&str] = if text.contains("lane") {
        &["lane", "lanes"]
    } else {
        &["ch", "channel", "channels", "port", "ports"]
    };
    quantity::tokens(&text).windows(2).find_map(|pair| {
        if !matches!(pair[1], Token::Word(noun) if nouns.contains(&noun)) {
            return None;
        }
        match pair[0] {
            Token::Number(count @ (1.0 | 2.0 | 3.0 | 4.0 | 8.0)) => Some(count as u8),
            Token::Word("single" | "one") => Some(1),
            Token::Word("dual" | "two") => Some(2),
            _ => None,
        }
    })
}

/// Each lane has a pair of pins. DSI has one more for its clock, and an LVDS channel four to six.
fn lanes_of_pins(kind: &str, video_pins: usize) -> Option<u8> {
    match (kind, video_pins) {
        ("edp", 2) | ("dsi", 4) | ("lvds", 8 | 10 | 12) => Some(1),
        ("edp", 4) | ("dsi", 6) | ("lvds", 16 | 20 | 24) => Some(2),
        ("dsi", 8) => Some(3),
        ("edp", 8) | ("dsi", 10) => Some(4),
        _ => None,
    }
}
