//! The page on which a person checks an import against its datasheet.

mod pictures;
mod values;

use maud::{Markup, html};

use super::{CONTENT_POLICY, banner, class, document_with};
use crate::datasheet::excerpt::Excerpt;
use crate::document::Evidence;
use crate::panel::{Doubt, DoubtKind, Panel};
use crate::render::Tone;
use crate::text::counted;

const STYLE: &str = include_str!("style.css");

/// `file` names the panel file that the user is to edit.
pub(crate) fn page(evidence: &Evidence, panel: &Panel, file: Option<&str>) -> String {
    let sheet = &evidence.sheet;
    let (missing, doubts): (Vec<_>, Vec<_>) =
        sheet.doubts.iter().partition(|doubt| doubt.kind == DoubtKind::Missing);
    let excerpts: Vec<_> =
        evidence.excerpts.iter().map(|it| excerpt(evidence, panel, it)).collect();
    let state = format!(
        "Not reviewed yet: {}, {} not found, {} to compare",
        counted(doubts.len(), "doubt"),
        counted(missing.len(), "part"),
        counted(excerpts.len(), "excerpt")
    );
    let body = html! {
        h1 { (panel.name) }
        p.aside { "Imported from " (sheet.source) }
        (banner(&Tone::Doubtful.cell(state)))
        (instructions(file))
        (notes(evidence, "Doubts", &doubts, Tone::Doubtful))
        (notes(evidence, "Not found", &missing, Tone::Plain))
        h2 { "What only a diagram shows" }
        (beside_diagrams(evidence, "Power steps", &values::roles(panel), &evidence.power_diagrams()))
        @if evidence.has_signals() {
            (beside_diagrams(evidence, "Signals", &values::signals(panel), &evidence.timing_diagrams()))
        }
        h2 { "What was read" }
        p.aside { "The rows that gave a value are marked. Look at the others for what is missing." }
        @for excerpt in excerpts { (excerpt) }
        (pictures::definitions(&evidence.pictures))
    };
    document_with(
        &format!("{CONTENT_POLICY}; img-src data:"),
        STYLE,
        &format!("Review of {}", panel.name),
        &body,
    )
}

fn instructions(file: Option<&str>) -> Markup {
    html! {
        ol {
            li {
                @match file {
                    Some(file) => { "Open " code { (file) } " in an editor." }
                    None => { "Save the panel file with " code { "-o FILE" } ", and open it in an editor." }
                }
            }
            li {
                "Correct or add a value under its key. For " code { "supply.voltage_v" } ", write "
                code { "voltage_v = { min = 3.0, typ = 3.3, max = 3.6 }" } " under "
                code { "[supply]" } ". Once you have settled a key that " code { "[unread]" }
                " lists, delete it there."
            }
            li {
                "Delete the line " code { "needs_review = true" } ". Then "
                code { "panelscope panel show " (file.unwrap_or("FILE")) }
                " tells whether the file is sound."
            }
        }
    }
}

fn notes(evidence: &Evidence, title: &str, doubts: &[&Doubt], tone: Tone) -> Markup {
    html! {
        h2 { (title) }
        @if doubts.is_empty() { p { "None." } }
        ul.findings {
            @for doubt in doubts {
                li.(class(tone)) {
                    (doubt)
                    @for page in evidence.pages_about(doubt) {
                        details { summary { "Page " (page) } (pictures::whole(evidence, page)) }
                    }
                    @if let Some(line) = doubt.line {
                        (lines(evidence, [line.saturating_sub(1), line + 1], |it| it == line))
                    }
                }
            }
        }
    }
}

fn beside_diagrams(evidence: &Evidence, title: &str, values: &Markup, pages: &[usize]) -> Markup {
    html! {
        h3 { (title) }
        .pair {
            .values { (values) }
            div {
                @for page in pages { p.side { "Page " (page) } (pictures::whole(evidence, *page)) }
                @if pages.is_empty() { p.aside { "No diagram can be shown; see the datasheet." } }
            }
        }
    }
}

fn excerpt(evidence: &Evidence, panel: &Panel, excerpt: &Excerpt) -> Markup {
    let [first, last] = [excerpt.top.max(1.0), excerpt.bottom].map(|line| line as usize);
    let last = last.min(evidence.lines.len());
    let is_read = |line| excerpt.keys.iter().any(|(_, own)| *own as usize == line);
    html! {
        h3 {
            label {
                input type="checkbox";
                @match excerpt.page {
                    Some(page) => { " Page " (page) }
                    None => { " Lines " (first) " to " (last) }
                }
            }
        }
        .pair {
            .values { (values::table(panel, &evidence.sheet.places, excerpt)) }
            @match excerpt.page {
                Some(page) => (pictures::crop(evidence, page, excerpt)),
                None => (lines(evidence, [first, last], is_read)),
            }
        }
    }
}

/// Lines of a text, which count from 1.
fn lines(
    evidence: &Evidence,
    [first, last]: [usize; 2],
    is_read: impl Fn(usize) -> bool,
) -> Markup {
    let shown = evidence.lines.iter().zip(1..).take(last).skip(first.saturating_sub(1));
    html! {
        .lines {
            @for (text, number) in shown {
                div.read[is_read(number)] {
                    small { (number) }
                    (text.replace('\t', " │ ").replace('\u{C}', ""))
                }
            }
        }
    }
}
