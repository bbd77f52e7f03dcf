//! The part numbers of the connector and of the plug that mates with it.

use crate::datasheet::doubt::Place;
use crate::datasheet::found::Found;
use crate::datasheet::table::Sheet;
use crate::datasheet::vocabulary::{Words, vocabulary};
use crate::datasheet::words::Word;

/// How many words after the one that says so a part number may stand.
const REACH_WORDS: usize = 12;

/// How many lines below the word "connector" it may stand.
const REACH_LINES: usize = 3;

pub(crate) fn read(sheet: &Sheet, found: &mut Found) {
    let mut last_mention = None;
    for (index, (line, topics)) in sheet.lines_with_topics().enumerate() {
        if line.text().to_lowercase().contains("connector") {
            last_mention = Some(index);
        }
        let is_near = last_mention.is_some_and(|mention| index <= mention + REACH_LINES);
        if !is_near || vocabulary().cues.aside.fits(topics) {
            continue;
        }
        // A sentence may run on from the line above: `The recommended model is / FH12A-50S`.
        let above = sheet.lines[..index].last().filter(|above| {
            above.filled_cells().count() == 1 && part_number(&line.words[0]).is_some()
        });
        let words: Vec<_> =
            above.iter().flat_map(|above| &above.words).chain(&line.words).collect();
        for lead_and_part in words.split_inclusive(|word| part_number(word).is_some()) {
            enter(lead_and_part, topics, line.place(), found);
        }
    }
}

/// Enters the part number that `words` end with, if those before it say what it is.
fn enter(words: &[&Word], topics: &Words, place: Place, found: &mut Found) {
    let cues = &vocabulary().cues;
    let Some((last, before)) = words.split_last() else { return };
    let Some(part) = part_number(last) else { return };
    let near = &before[before.len().saturating_sub(REACH_WORDS)..];
    let caption = last.text.split(':').rev().skip(1);
    let lead: Vec<_> = near.iter().map(|word| word.text.as_str()).chain(caption).collect();
    let lead = Words::new(&lead.join(" "));
    let is_plug = cues.plug.fits(&lead);
    if !cues.connector.fits(&lead)
        || cues.other_connector.fits(&lead.and(topics))
        || found.get("name") == part
    {
        return;
    }
    let part = match before.last().map(|word| word.text.trim_matches([',', '(', ')'])) {
        Some(maker) if cues.connector_maker.fits_text(maker) => format!("{maker} {part}"),
        _ => part.into(),
    };
    if is_plug
        && !found.has("connector.plug")
        && let Some(family) = vocabulary().plug_families.first(&Words::new(&part))
    {
        found.set("connector.plug_family", family.into(), place);
    }
    found.set(if is_plug { "connector.plug" } else { "connector.part" }, part.into(), place);
}

/// The part number in a word such as `“FH19SC-40S-0.5SH”` or `CN1:20455-040E`.
fn part_number(word: &Word) -> Option<&str> {
    let text =
        word.text.rsplit(':').next()?.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    let text = text.split('(').next()?.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
    let count = |is_kind: fn(&u8) -> bool| text.bytes().filter(is_kind).count();
    let is_code = text
        .bytes()
        .all(|it| it.is_ascii_uppercase() || it.is_ascii_digit() || b"-.x".contains(&it));
    let is_date = count(u8::is_ascii_uppercase) == 0 && text.matches(['.', '-']).count() != 1;
    (is_code && (7..=32).contains(&text.len()) && count(u8::is_ascii_digit) >= 2 && !is_date)
        .then_some(text)
}
