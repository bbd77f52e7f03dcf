//! The count by verdict and by rule that ends a batch.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Cell, Page, findings};
use crate::check::{Finding, Severity};
use crate::text::counted;

#[derive(Default)]
pub(crate) struct Tally {
    clean: usize,
    warned: usize,
    pub failed: usize,
    pub unreadable: usize,
    /// In how many inputs each rule fired.
    rules: BTreeMap<(Reverse<Severity>, &'static str), usize>,
}

impl Tally {
    pub fn add(&mut self, findings: &[Finding], failed: bool) {
        let is_warned = findings.iter().any(|finding| finding.severity > Severity::Note);
        match (failed, is_warned) {
            (true, _) => self.failed += 1,
            (false, true) => self.warned += 1,
            (false, false) => self.clean += 1,
        }
        for (index, finding) in findings.iter().enumerate() {
            if findings[..index].iter().all(|earlier| earlier.rule != finding.rule) {
                *self.rules.entry((Reverse(finding.severity), finding.rule)).or_default() += 1;
            }
        }
    }

    pub fn add_unreadable(&mut self) {
        self.unreadable += 1;
    }

    pub fn total(&self) -> usize {
        self.clean + self.warned + self.failed + self.unreadable
    }

    pub fn render(&self, page: &mut Page) {
        let Self { clean, warned, failed, unreadable, .. } = self;
        let total = counted(self.total(), "input");
        page.heading(&format!("{total}: {clean} passed, {warned} passed with warnings, {failed} failed, {unreadable} unreadable"));
        let mut rules: Vec<_> = self
            .rules
            .iter()
            .map(|((severity, rule), count)| (*severity, Reverse(*count), *rule))
            .collect();
        rules.sort();
        let row = |(Reverse(severity), Reverse(count), rule)| {
            [Cell::from(count), findings::tone(severity).cell(severity), Cell::from(rule)]
        };
        if !rules.is_empty() {
            page.table(&[">Inputs", "Severity", "Rule"], rules.into_iter().map(row));
        }
    }
}
