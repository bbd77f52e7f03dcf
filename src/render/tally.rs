//! The count by verdict and by rule that ends a batch.

use std::cmp::Reverse;

use super::{Cell, Page, Tone};
use crate::check::Severity;
use crate::text::counted;

#[derive(Default)]
pub(crate) struct Tally {
    clean: usize,
    warned: usize,
    pub failed: usize,
    pub unreadable: usize,
    rules: Vec<RuleCount>,
}

/// In how many inputs a rule fired.
#[derive(Clone, Copy)]
struct RuleCount {
    rule: &'static str,
    severity: Severity,
    inputs: usize,
}

impl Tally {
    /// Counts an input, given the rule and the severity of each of its findings.
    pub fn add(&mut self, fired: &[(&'static str, Severity)], failed: bool) {
        let is_warned = fired.iter().any(|(_, severity)| *severity > Severity::Note);
        match (failed, is_warned) {
            (true, _) => self.failed += 1,
            (false, true) => self.warned += 1,
            (false, false) => self.clean += 1,
        }
        for (index, &(rule, severity)) in fired.iter().enumerate() {
            if fired[..index].iter().any(|(earlier, _)| *earlier == rule) {
                continue;
            }
            match self.rules.iter_mut().find(|it| it.rule == rule && it.severity == severity) {
                Some(count) => count.inputs += 1,
                None => self.rules.push(RuleCount { rule, severity, inputs: 1 }),
            }
        }
    }

    pub fn add_unreadable(&mut self) {
        self.unreadable += 1;
    }

    pub fn total(&self) -> usize {
        self.clean + self.warned + self.failed + self.unreadable
    }

    pub fn count(&self) -> String {
        let Self { clean, warned, failed, unreadable, .. } = self;
        let total = counted(self.total(), "input");
        format!(
            "{total}: {clean} passed, {warned} passed with warnings, {failed} failed, {unreadable} unreadable"
        )
    }

    pub fn rule_table(&self, page: &mut Page) {
        let mut rules = self.rules.clone();
        rules.sort_by_key(|count| (Reverse(count.severity), Reverse(count.inputs), count.rule));
        let row = |RuleCount { rule, severity, inputs }| {
            [Cell::from(inputs), Tone::from(severity).cell(severity), Cell::from(rule)]
        };
        if !rules.is_empty() {
            page.table(&[">Inputs", "Severity", "Rule"], rules.into_iter().map(row));
        }
    }
}
