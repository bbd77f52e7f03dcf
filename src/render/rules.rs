//! The list of rules, and the explanation of one.

use super::{Cell, Page, Tone};
use crate::check::Rule;
use crate::rulebook::AREAS;

pub(crate) fn list(page: &mut Page) {
    for (area, sets) in AREAS {
        let rules = sets.iter().flat_map(|set| set.iter());
        page.heading(area);
        page.pairs(&rules.map(|rule| (rule.name, severity(rule))).collect::<Vec<_>>());
    }
}

pub(crate) fn explain(page: &mut Page, rule: &Rule) {
    page.heading(&format!("{} ({})", rule.name, rule.severity));
    page.paragraph(2, rule.explanation());
}

fn severity(rule: &Rule) -> Cell {
    Tone::from(rule.severity).cell(rule.severity)
}
