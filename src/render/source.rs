//! The tables of `source`.

use super::{Cell, Page};
use crate::board::Source;
use crate::edid::value_text::number;

pub(crate) fn list(page: &mut Page, sources: &[Source]) {
    let row = |source: &Source| {
        [&source.name, source.description.as_deref().unwrap_or("-")].map(Cell::from)
    };
    page.table(&["Name", "~What it is"], sources.iter().map(row));
}

pub(crate) fn show(page: &mut Page, source: &Source) {
    page.heading(&source.name);
    let facts = [
        ("What it is", source.description.clone()),
        ("Read from", source.read_from.clone()),
        ("Takes", source.takes.map(|kind| kind.to_string())),
        ("Sends", source.sends.map(|kind| kind.to_string())),
        ("DSI lanes", source.max_lanes.map(|lanes| format!("at most {lanes}"))),
        (
            "DSI margin",
            source.lane_margin_percent.map(|percent| format!("{percent}% above the need")),
        ),
        ("LVDS channels", source.max_channels.map(|channels| format!("at most {channels}"))),
        ("Interlace", source.interlace.map(|is_sent| if is_sent { "yes" } else { "no" }.into())),
    ];
    let facts = facts.into_iter().filter_map(|(label, text)| Some((label, Cell::from(text?))));
    page.pairs(
        &facts.chain(source.notes.iter().map(|note| ("Note", note.into()))).collect::<Vec<_>>(),
    );
    for (title, limits) in
        [("Limits", &source.limits), ("On two LVDS channels", &source.dual_channel)]
    {
        if limits.is_empty() {
            continue;
        }
        let rows = limits.iter().map(|(parameter, bounds)| {
            let factor = bounds.multiple_of.map(|factor| factor.get().into());
            let figures = [bounds.min, bounds.warn_above, bounds.max, factor].map(number);
            [parameter.name(), parameter.unit()]
                .map(Cell::from)
                .into_iter()
                .chain(figures.map(Cell::from))
        });
        page.heading(title);
        page.table(&["Parameter", "Unit", ">Min", ">Warn above", ">Max", ">Multiple of"], rows);
    }
}
