//! The page of `report`: all that is known about one panel, to attach to a ticket.

use maud::{Markup, html};

use super::bytes::ByteGrid;
use super::{banner, document, finding_list, gamut, ranges, waveform};
use crate::check::{self, Finding, TimingReport};
use crate::document::Document;
use crate::dump::Dump;
use crate::edid::value_text::{formatted, number};
use crate::edid::{AsRead, Edid, ListedMode};
use crate::panel::{Fact, Panel};
use crate::render::decode::mode_line;
use crate::render::findings;
use crate::render::unread::summary_rows;
use crate::text::listed;

/// An EDID or a datasheet, and what the rules made of it.
pub(crate) struct Report<'a> {
    pub unit: &'a Document,
    pub panel: Option<&'a Panel>,
    pub findings: &'a [Finding],
    pub timing: &'a TimingReport,
}

impl Report<'_> {
    pub fn page(&self) -> String {
        let product = || {
            let read = AsRead::new(self.unit.edid()?, &self.unit.dump()?.unread);
            read.known(|edid| super::product(&edid.summary())).or_else(|| Some(self.unit.name()))
        };
        let title = self.panel.map(|panel| panel.name.clone()).or_else(product).unwrap_or_default();
        let body = html! {
            h1 { (title) }
            p.aside { (self.origin()) }
            (banner(&findings::verdict(self.findings, "PASS", "FAIL")))
            (finding_list(self.findings))
            @if let Some((dump, edid)) = self.unit.dump().zip(self.unit.edid()) {
                (self.about_edid(dump, edid))
            }
            @if let Some(panel) = self.unit.panel() { (datasheet(panel)) }
        };
        document(&title, &body)
    }

    fn origin(&self) -> String {
        let name = self.unit.name();
        match (self.unit.dump(), self.panel) {
            (None, _) => {
                format!("{name}. It has no EDID, so its tables were checked against each other.")
            }
            (Some(dump), Some(panel)) => {
                format!("{name} ({}). Checked against the datasheet of {}.", dump.form, panel.name)
            }
            (Some(dump), None) => format!(
                "{name} ({}). No built-in panel matches, so no datasheet limits were applied.",
                dump.form
            ),
        }
    }

    fn about_edid(&self, dump: &Dump, edid: &Edid) -> Markup {
        let mut sections =
            [self.overview(&AsRead::new(edid, &dump.unread)), self.timings(dump, edid)];
        // A timing that cannot be driven is what the reader came for.
        if !check::passes(&self.timing.findings) {
            sections.reverse();
        }
        html! { @for section in sections { (section) } (self.bytes(dump, edid)) }
    }

    fn timings(&self, dump: &Dump, edid: &Edid) -> Markup {
        let garbled = check::damage::garbled_blocks(dump);
        let (withheld, sound): (Vec<_>, Vec<_>) =
            edid.modes().into_iter().partition(|listed| garbled.contains(&listed.block));
        let (detailed, named): (Vec<_>, Vec<_>) =
            sound.into_iter().partition(ListedMode::is_detailed);
        html! {
            h2 { "Timing" }
            @if !withheld.is_empty() || !dump.unread.is_empty() {
                p { "The timings of a damaged block are left out, as they cannot be trusted." }
            } @else if detailed.is_empty() {
                p { "The EDID has no detailed timing." }
            }
            @for listed in &detailed {
                @let subject = listed.origin().to_string();
                div.whole {
                    h3 { (subject) ": " (mode_line(&listed.mode)) }
                    (waveform::diagrams(&listed.mode))
                }
                (ranges::table(self.timing.checks.iter().filter(|it| it.subject == subject)))
            }
            @if !named.is_empty() {
                h3 { "Standard modes" }
                p { (listed(named.iter().map(|listed| listed.mode))) }
            }
        }
    }

    /// What the panel is, beside its colours.
    fn overview(&self, read: &AsRead) -> Markup {
        let unknown = Panel::new("");
        let checks =
            read.known(|edid| check::panel::chromaticity(edid, self.panel.unwrap_or(&unknown)));
        html! {
            h2 { "Summary and colour" }
            div.columns.overview {
                div {
                    table.facts {
                        @for (label, answer) in summary_rows(read) {
                            tr { th { (label) } td { (answer) } }
                        }
                    }
                    @if let Some(checks) = &checks { (ranges::table(checks)) }
                }
                @if let Some(checks) = &checks { (gamut::against_datasheet(checks)) }
            }
        }
    }

    fn bytes(&self, dump: &Dump, edid: &Edid) -> Markup {
        let mut grid = ByteGrid::new(edid, &dump.unread);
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

/// All that the datasheet states, by the keys of a panel file.
fn datasheet(panel: &Panel) -> Markup {
    let row = |fact: &Fact| {
        html! {
            tr {
                th { (fact.key) }
                @match fact.limits() {
                    Some(limits) => { @for (_, value) in limits.columns() { td.number { (number(value)) } } }
                    None => { td colspan="3" { (formatted(&fact.value, None)) } }
                }
            }
        }
    };
    html! {
        h2 { "Datasheet" }
        table.ranges.sheet {
            @for section in panel.facts().chunk_by(|a, b| a.section == b.section) {
                @let has_limits = section.iter().any(|fact| fact.limits().is_some());
                tr.section {
                    th { (section[0].section) }
                    @for title in ["Min", "Typ", "Max"] { th.number { @if has_limits { (title) } } }
                }
                @for fact in section { (row(fact)) }
            }
        }
    }
}
