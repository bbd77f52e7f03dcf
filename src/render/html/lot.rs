//! The page of `lot --format html`: what a supplier needs to find each unit and see what is wrong.

use maud::{Markup, html};

use super::{banner, class, comparison, document, finding_list};
use crate::diff::lot::{LotReport, Unit, UnitVerdict};
use crate::render::diff;
use crate::render::lot::{Revision, Sections, facts, result, shares, trouble};
use crate::text::{counted, listed};

/// `name` says which inputs the lot was.
pub(crate) fn page(name: &str, report: &LotReport) -> String {
    let Sections { revisions, lists } = Sections::of(report);
    let body = html! {
        h1 { "Inspection of a lot" }
        p.aside { (name) }
        (banner(&result(report)))
        (overview(report))
        table.facts {
            @for (label, value) in facts(report) { tr { th { (label) } td { (value.text) } } }
        }
        @for one in &revisions { (revision(one)) }
        @for (title, units) in lists.iter().filter(|(_, units)| !units.is_empty()) {
            h2 { (title) ": " (counted(units.len(), "unit")) }
            table.facts.units {
                @for unit in units { tr { th { (unit.name()) } td { (trouble(report, unit)) } } }
            }
        }
        @if !report.repeated_serials.is_empty() {
            h2 { "Repeated: " (counted(report.repeated_serials.len(), "serial number")) }
            table.facts.units {
                @for it in &report.repeated_serials { tr { th { (it.serial) } td { (listed(&it.sources)) } } }
            }
        }
    };
    document(&format!("Lot {name}"), &body)
}

/// One bar with a part for each verdict.
fn overview(report: &LotReport) -> Markup {
    html! {
        div.shares {
            @for (count, verdict) in shares(report) {
                span.(class(verdict.tone)) style={ "flex-grow: " (count) } {}
            }
        }
        p.legend {
            @for (count, verdict) in shares(report) {
                span.(class(verdict.tone)) { i {} (verdict.text) ": " b { (count) } }
            }
        }
    }
}

fn revision(revision @ Revision { group, units, findings }: &Revision) -> Markup {
    html! {
        h2 { (revision.title()) }
        @if !group.changes.is_empty() { p.aside { "Old is the reference, and new is these units." } }
        @for (impact, changes) in diff::by_impact(&group.changes) {
            h3 { (diff::heading(impact, changes.len())) }
            (comparison::changes(&changes))
        }
        @if group.accepted > 0 { p { (counted(group.accepted, "accepted change")) "." } }
        (finding_list(findings))
        details open[!group.changes.is_empty()] {
            summary { @if group.verdict == UnitVerdict::Same { "Its units" } @else { "The units to look for" } }
            (unit_table(units))
        }
    }
}

fn unit_table(units: &[&Unit]) -> Markup {
    let serial = |unit: &Unit| {
        listed(
            unit.serial_text.clone().into_iter().chain(unit.serial_number.map(|it| it.to_string())),
        )
    };
    html! {
        table.changes {
            thead { tr { th { "Unit" } th { "Serial number" } th { "Made" } } }
            @for unit in units {
                tr { td { (unit.name()) } td { (serial(unit)) } td { @if let Some(date) = unit.date { (date) } } }
            }
        }
    }
}
