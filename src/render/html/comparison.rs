//! The page of `diff --format html`: two revisions side by side.

use maud::{Markup, html};

use super::bytes::ByteGrid;
use super::{banner, document, finding_list, gamut, waveform};
use crate::check::damage;
use crate::diff::{Aspect, Change, Difference, Effect, Impact};
use crate::document::Document;
use crate::edid::value_text::{NOT_READ, number};
use crate::edid::{AsRead, Edid, ListedMode};
use crate::render::decode::mode_line;
use crate::render::unread::summary_rows;
use crate::render::{Tone, diff};
use crate::text::listed;

pub(crate) fn page(sides: &[Document; 2], difference: &Difference) -> String {
    let [old, new] = sides.each_ref().map(Document::name);
    let title = format!("{old} to {new}");
    let body = html! {
        h1 { "What changed" }
        p.aside { "Old: " (old) br; "New: " (new) }
        @if let Some(answer) = difference.replacement { (banner(&diff::verdict(answer))) }
        (banner(&diff::result(difference)))
        @if let Some(balance) = diff::balance(difference) { (banner(&balance)) }
        @if !difference.compared.is_empty() { (aspects(&difference.compared)) }
        (finding_list(&difference.findings))
        @for (impact, group) in diff::by_impact(&difference.changes) {
            h2 { (diff::heading(impact, group.len())) }
            (changes(&group))
            @if impact == Impact::Drive && !difference.effects.is_empty() {
                (effects(&difference.effects))
            }
        }
        @for (heading, found) in diff::faults(difference) {
            h2 { (heading) }
            div class=(heading.to_lowercase()) { (finding_list(found)) }
        }
        @if let Some(edids) = edids(sides) { (edids) }
    };
    document(&title, &body)
}

fn edids([old, new]: &[Document; 2]) -> Option<Markup> {
    let (dumps, edids) = ([old.dump()?, new.dump()?], [old.edid()?, new.edid()?]);
    let unknown = dumps.map(|dump| damage::unknown_bytes(dump).0);
    let read = [0, 1].map(|side| AsRead::new(edids[side], &unknown[side]));
    Some(html! {
        (summaries(&read))
        (timings(&read))
        (bytes(edids, dumps.map(|dump| &dump.unread[..])))
    })
}

fn aspects(compared: &[Aspect]) -> Markup {
    old_and_new("", compared.iter().map(|it| side_by_side(it.label, &it.old, &it.new)))
}

fn side_by_side(label: &str, old: &str, new: &str) -> Markup {
    let differs = old != new && old != NOT_READ && new != NOT_READ;
    html! { tr.changed[differs] { th { (label) } td { (old) } td { (new) } } }
}

/// A table with a column for each side.
fn old_and_new(first_title: &str, rows: impl IntoIterator<Item = Markup>) -> Markup {
    html! {
        table.changes {
            thead { tr { th { (first_title) } th { "Old" } th { "New" } } }
            @for row in rows { (row) }
        }
    }
}

fn summaries(read: &[AsRead; 2]) -> Markup {
    let colors = read.each_ref().map(|side| side.known(|edid| edid.summary().chromaticity));
    let [old, new] = read.each_ref().map(summary_rows);
    let mut labels: Vec<_> = old.iter().map(|(label, _)| *label).collect();
    let only_new = new.iter().map(|(label, _)| *label).filter(|label| !labels.contains(label));
    labels.extend(only_new.collect::<Vec<_>>());
    let row = |label: &str| {
        let [old, new] = [&old, &new].map(|rows| {
            rows.iter().find(|(known, _)| *known == label).map_or("-", |(_, answer)| answer)
        });
        side_by_side(label, old, new)
    };
    html! {
        h2 { "Summary and colour" }
        div.columns.overview {
            (old_and_new("", labels.into_iter().map(row)))
            @if let [Some(old), Some(new)] = &colors { (gamut::old_and_new([old, new])) }
        }
    }
}

/// Under the name of each section of the datasheet, or each block of the EDID.
pub(super) fn changes(changes: &[&Change]) -> Markup {
    let row = |change: &Change| {
        let places = [change.old_place, change.new_place];
        html! {
            tr {
                td title=(change.path) {
                    (change.label)
                    @if !change.offsets.is_empty() { small { (diff::location(change)) } }
                }
                @for (value, place) in change.formatted_values().into_iter().zip(places) {
                    td { (value) @if let Some(place) = place { small { (place) } } }
                }
            }
        }
    };
    let section = |changes: &[&Change]| {
        let within = changes[0].within.as_str();
        html! {
            tr.section { th colspan="3" { (if within.is_empty() { "EDID" } else { within }) } }
            @for change in changes { (row(change)) }
        }
    };
    old_and_new("", changes.chunk_by(|a, b| a.within == b.within).map(section))
}

fn effects(effects: &[Effect]) -> Markup {
    let row = |Effect { subject, parameter, old, new, unit, .. }: &Effect| {
        html! {
            tr {
                td { (subject) ": " (parameter) }
                @for value in [old, new] { td { (number(*value)) @if value.is_some() { " " (unit) } } }
            }
        }
    };
    html! { h3 { "What follows" } (old_and_new("Parameter", effects.iter().map(row))) }
}

/// Two columns that stay side by side, with the entries of each in order.
fn paired([old, new]: [Vec<Markup>; 2]) -> Markup {
    html! {
        @for row in 0..old.len().max(new.len()) {
            div.columns.whole {
                @for (name, side) in [("Old", &old), ("New", &new)] {
                    div { p.side { (name) } @match side.get(row) { Some(entry) => (entry), None => "none" } }
                }
            }
        }
    }
}

fn timings(read: &[AsRead; 2]) -> Markup {
    let drawn = |listed: &ListedMode| {
        html! {
            h3 { (listed.origin()) ": " (mode_line(&listed.mode)) }
            (waveform::diagrams(&listed.mode))
        }
    };
    let [old, new] = read
        .each_ref()
        .map(|side| side.modes().into_iter().filter(ListedMode::is_detailed).collect::<Vec<_>>());
    let is_in = |side: &[ListedMode], one: &ListedMode| side.iter().any(|it| it.mode == one.mode);
    let only_in = |side: &[ListedMode], other| {
        side.iter().filter(|one| !is_in(other, one)).map(drawn).collect()
    };
    let kept = new.iter().filter(|one| is_in(&old, one));
    let kept = listed(kept.map(|one| format!("{} ({})", one.origin(), one.mode)));
    html! {
        h2 { "Timing" }
        @if read.iter().all(AsRead::is_whole) {
            (paired([only_in(&old, &new), only_in(&new, &old)]))
        } @else {
            p { "The timings are not drawn, as some bytes were not read or are out of place." }
        }
        @if !kept.is_empty() { p { "Unchanged: " (kept) "." } }
    }
}

fn bytes(edids: [&Edid; 2], unread: [&[usize]; 2]) -> Markup {
    let [old, new] = edids.map(Edid::bytes);
    let differs = |offset: &usize| {
        old.get(*offset) != new.get(*offset) && !unread.iter().any(|gaps| gaps.contains(offset))
    };
    let grids = [0, 1].map(|side| {
        let mut grid = ByteGrid::new(edids[side], unread[side]);
        grid.mark((0..old.len().max(new.len())).filter(differs), Tone::Doubtful, "differs");
        grid.blocks().map(|(bytes, _)| bytes).collect()
    });
    html! { h2 { "Bytes" } p.aside { i.doubtful {} "differs" } (paired(grids)) }
}
