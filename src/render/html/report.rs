//! The page of `report`: all that is known about one EDID, to attach to a ticket.

use maud::{Markup, html};

use super::bytes::ByteGrid;
use super::{banner, document, finding_list, gamut, ranges, waveform};
use crate::check::{self, Finding, TimingReport};
use crate::dump::Dump;
use crate::edid::{Edid, ListedMode, Summary};
use crate::panel::Panel;
use crate::render::decode::{mode_line, summary_rows};
use crate::render::findings;
use crate::text::listed;

/// An EDID and what the rules made of it.
pub(crate) struct Report<'a> {
    pub source: &'a str,
    pub dump: &'a Dump,
    pub edid: &'a Edid,
    pub panel: Option<&'a Panel>,
    pub findings: &'a [Finding],
    pub timing: &'a TimingReport,
}

impl Report<'_> {
    pub fn page(&self) -> String {
        let summary = self.edid.summary();
        let title = self.panel.map_or_else(|| super::product(&summary), |panel| panel.name.clone());
        let mut sections = [self.overview(&summary), self.timings()];
        // A timing that cannot be driven is what the reader came for.
        if !check::passes(&self.timing.findings) {
            sections.reverse();
        }
        let body = html! {
            h1 { (title) }
            p.aside { (self.source) " (" (self.dump.form) "). " (self.datasheet_remark()) }
            (banner(&findings::verdict(self.findings, "PASS", "FAIL")))
            (finding_list(self.findings))
            @for section in sections { (section) }
            (self.bytes())
        };
        document(&title, &body)
    }

    fn datasheet_remark(&self) -> String {
        match self.panel {
            Some(panel) => format!("Held against the datasheet of {}.", panel.name),
            None => "No panel fits, so no datasheet limits were applied.".into(),
        }
    }

    fn timings(&self) -> Markup {
        let TimingReport { subjects, checks, .. } = self.timing;
        let named_modes = self.edid.modes().into_iter().filter(|listed| !listed.is_detailed());
        let named_modes = listed(named_modes.map(|ListedMode { mode, .. }| mode));
        html! {
            h2 { "Timing" }
            @if subjects.is_empty() { p { "The EDID has no detailed timing." } }
            @for (subject, mode) in subjects {
                div.whole {
                    h3 { (subject) ": " (mode_line(mode)) }
                    (waveform::diagrams(mode))
                }
                (ranges::table(checks.iter().filter(|check| check.subject == *subject)))
            }
            @if !named_modes.is_empty() {
                h3 { "Standard modes" }
                p { (named_modes) }
            }
        }
    }

    /// What the panel is, beside its colours.
    fn overview(&self, summary: &Summary) -> Markup {
        let unknown = Panel::new("");
        let panel = self.panel.unwrap_or(&unknown);
        let checks = check::panel::chromaticity(self.edid, panel);
        html! {
            h2 { "Summary and colour" }
            div.columns.overview {
                div {
                    table.facts {
                        @for (label, answer) in summary_rows(summary) {
                            tr { th { (label) } td { (answer) } }
                        }
                    }
                    (ranges::table(&checks))
                }
                (gamut::against_datasheet(&checks))
            }
        }
    }

    fn bytes(&self) -> Markup {
        let mut grid = ByteGrid::new(self.edid, &self.dump.unread);
        grid.mark_findings(self.findings);
        html! {
            @for (number, (bytes, key)) in grid.blocks().enumerate() {
                div.whole {
                    @if number == 0 {
                        h2 { "Bytes" }
                        p.aside { i.bad {} "an error " i.doubtful {} "a warning" }
                    }
                    div.columns { (bytes) (key) }
                }
            }
        }
    }
}
