//! The part numbers of the connector and of the plug that mates with it.

use crate::datasheet::found::Found;
use crate::datasheet::table::Sheet;
use crate::datasheet::vocabulary::{Words, vocabulary};
use crate::datasheet::words::Word;

/// How many words after the one that says so a part number may stand.
const REACH_WORDS: usize = 12;

pub(crate) fn read(sheet: &Sheet, found: &mut Found) {
    let cues = &vocabulary().cues;
    let mut is_near_connector = [false; 4];
    for (index, (line, topics)) in sheet.lines.iter().zip(&sheet.topics).enumerate() {
        let text = line.text();
        is_near_connector[index % 4] = text.to_lowercase().contains("connector");
        if !is_near_connector.contains(&true) || cues.aside.fits(topics) {
            continue;
        }
        // A sentence may run on from the line above: `The recommended model is / FH12A-50S`.
        let above = index.checked_sub(1).map(|above| &sheet.lines[above]);
        let above = above
            .filter(|above| above.filled_cells().count() == 1 && is_part(&line.words[0]).is_some());
        let words: Vec<_> =
            above.iter().flat_map(|above| &above.words).chain(&line.words).collect();
        let mut start = 0;
        for (at, word) in words.iter().enumerate() {
            let Some(part) = is_part(word) else { continue };
            let lead = words[start.max(at.saturating_sub(REACH_WORDS))..at]
                .iter()
                .map(|word| word.text.as_str());
            let lead = Words::new(
                &lead.chain(word.text.split(':').rev().skip(1)).collect::<Vec<_>>().join(" "),
            );
            start = at + 1;
            if !cues.connector.fits(&lead)
                || cues.other_connector.fits(&lead.clone().and(topics))
                || found.get("name") == part
            {
                continue;
            }
            let maker =
                at.checked_sub(1).map(|before| words[before].text.trim_matches([',', '(', ')']));
            let part = maker
                .filter(|it| cues.connector_maker.fits_text(it))
                .map_or(part.into(), |maker| format!("{maker} {part}"));
            let is_plug = cues.plug.fits(&lead);
            if let Some(family) = vocabulary()
                .plug_families
                .first(&Words::new(&part))
                .filter(|_| is_plug && !found.has("connector.plug"))
            {
                found.set("connector.plug_family", family.into(), line.place());
            }
            found.set(
                if is_plug { "connector.plug" } else { "connector.part" },
                part.into(),
                line.place(),
            );
        }
    }
}

/// The part number in a word such as `“FH19SC-40S-0.5SH”` or `CN1:20455-040E`.
fn is_part(word: &Word) -> Option<&str> {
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
