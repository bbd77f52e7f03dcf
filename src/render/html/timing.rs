//! The page of `timing-check --format html`: a board's settings drawn on their limits.

use maud::html;

use super::{banner, document, finding_list, ranges, waveform};
use crate::check::TimingReport;
use crate::render::{findings, timing};

/// `name` is that of the dump or the board's file.
pub(crate) fn page(name: &str, report: &TimingReport, is_panel_named: bool) -> String {
    let body = html! {
        h1 { (name) }
        p.aside { "Panel: " (timing::panel(report, is_panel_named).text) }
        (banner(&timing::result(report)))
        @for answer in &report.answers { p { (answer) } }
        (finding_list(&report.findings))
        @if let Some((label, count)) = findings::accepted_row(report.accepted) { p { (label) ": " (count.text) "." } }
        @if !report.not_judged.is_empty() { p { "Not judged: " (report.not_judged.join("; ")) "." } }
        @for section in timing::sections(report) {
            div.whole {
                h2 { (section.title) }
                @if let Some(mode) = section.mode { (waveform::diagrams(mode)) }
            }
            (ranges::table(section.checks))
            @if let Some(budget) = section.link { p { (timing::link_line(budget)) } }
        }
    };
    document(name, &body)
}
