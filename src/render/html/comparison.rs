//! The page of `diff --format html`: two revisions side by side.

use maud::{Markup, html};

use super::bytes::ByteGrid;
use super::{banner, document, finding_list, gamut, waveform};
use crate::diff::{Change, Difference, Effect};
use crate::document::Document;
use crate::edid::value_text::number;
use crate::edid::{Edid, ListedMode};
use crate::render::decode::{mode_line, summary_rows};
use crate::render::{Tone, diff};
use crate::text::{listed, offset_runs};

pub(crate) fn page(sides: &[Document; 2], difference: &Difference) -> String {
    let [old, new] = sides.each_ref().map(Document::name);
    let title = format!("{old} to {new}");
    let unread = sides.each_ref().map(|side| side.dump().map_or(&[][..], |dump| &dump.unread));
    let edids = sides[0].edid().zip(sides[1].edid()).map(<[_; 2]>::from);
    let body = html! {
        h1 { "What changed" }
        p.aside { "Old: " (old) br; "New: " (new) }
        @if let Some(answer) = difference.replacement { (banner(&diff::verdict(answer))) }
        (banner(&diff::result(difference)))
        (finding_list(&difference.findings))
        @if !difference.changes.is_empty() { (changes(&difference.changes)) }
        @if !difference.effects.is_empty() { (effects(&difference.effects)) }
        @if let Some(edids) = edids {
            (summaries(edids))
            (timings(edids))
            (bytes(edids, unread))
        }
    };
    document(&title, &body)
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

fn summaries(edids: [&Edid; 2]) -> Markup {
    let summaries = edids.map(Edid::summary);
    let [old, new] = summaries.each_ref().map(summary_rows);
    let mut labels: Vec<_> = old.iter().map(|(label, _)| *label).collect();
    let only_new = new.iter().map(|(label, _)| *label).filter(|label| !labels.contains(label));
    labels.extend(only_new.collect::<Vec<_>>());
    let row = |label: &str| {
        let [old, new] = [&old, &new].map(|rows| {
            rows.iter().find(|(known, _)| *known == label).map_or("-", |(_, answer)| answer)
        });
        html! { tr.changed[old != new] { th { (label) } td { (old) } td { (new) } } }
    };
    html! {
        h2 { "Summary and colour" }
        div.columns.overview {
            (old_and_new("", labels.into_iter().map(row)))
            (gamut::old_and_new(summaries.each_ref().map(|summary| &summary.chromaticity)))
        }
    }
}

fn changes(changes: &[Change]) -> Markup {
    let row = |change @ Change { path, label, offsets, .. }: &Change| {
        html! {
            tr {
                td {
                    (label)
                    small { (path) @if !offsets.is_empty() { " at " (offset_runs(offsets)) } }
                }
                @for value in change.formatted_values() { td { (value) } }
            }
        }
    };
    html! { h2 { "Changes" } (old_and_new("Field", changes.iter().map(row))) }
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
    html! { h2 { "What follows" } (old_and_new("Parameter", effects.iter().map(row))) }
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

fn timings(edids: [&Edid; 2]) -> Markup {
    let drawn = |listed: &ListedMode| {
        html! {
            h3 { (listed.origin()) ": " (mode_line(&listed.mode)) }
            (waveform::diagrams(&listed.mode))
        }
    };
    let [old, new] = edids
        .map(|edid| edid.modes().into_iter().filter(ListedMode::is_detailed).collect::<Vec<_>>());
    let is_in = |side: &[ListedMode], one: &ListedMode| side.iter().any(|it| it.mode == one.mode);
    let only_in = |side: &[ListedMode], other| {
        side.iter().filter(|one| !is_in(other, one)).map(drawn).collect()
    };
    let kept = new.iter().filter(|one| is_in(&old, one));
    let kept = listed(kept.map(|one| format!("{} ({})", one.origin(), one.mode)));
    html! {
        h2 { "Timing" }
        (paired([only_in(&old, &new), only_in(&new, &old)]))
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
