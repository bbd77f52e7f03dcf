//! Whether one panel can take the place of another, on the same cable and board.

pub(super) mod by_edid;
mod electrical;
mod leds;
mod pins;
mod properties;
mod sequence;

use serde::Serialize;

use crate::check::{Finding, Findings, NOT_APPLIED, Rule, RuleSets, Severity, rules};
use crate::panel::Panel;
use crate::text::listed;

rules! {
    /// Two inputs of diff differ in a field. Only the junit and github formats report a change as
    /// a finding. If it is expected, leave it out with --ignore.
    FIELD_CHANGED: Error = "field-changed";
    /// One side is a damaged dump, so its changes may be the damage and not the display's. Run
    /// `verify-checksum` on it.
    SIDE_DAMAGED: Warning = "compared-dump-damaged";
    /// Something could not be compared, because one side does not state it or it could not be
    /// read. Compare it yourself before you rely on the result.
    NOT_COMPARED: Warning = "not-compared";
    /// One of the panels was read from its datasheet by a program, so the verdict is never yes.
    /// Import it, check the panel file against the datasheet, and delete its needs_review.
    REPLACEMENT_NOT_REVIEWED: Warning = "replacement-not-reviewed";
}

pub(crate) static RULE_SETS: RuleSets =
    &[pins::RULES, electrical::RULES, leds::RULES, properties::RULES, by_edid::RULES, RULES];

/// What the verdict rests on. The look of the picture gets notes only.
const DECISIVE_KEYS: [&str; 11] = [
    "timing",
    "mechanical",
    "interface",
    "signal",
    "supply",
    "bias",
    "backlight",
    "touch",
    "environment.operating_celsius",
    "power_sequence",
    "connector",
];

/// The answer to "can the new panel replace the old one?".
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Replacement {
    /// Nothing in the datasheets speaks against it.
    Yes,
    /// Only if the warnings do not matter to the machine that it goes into.
    Maybe,
    /// It would not work.
    No,
    /// Plugging it in can destroy the panel or the board.
    Hazard,
}

/// The two panels, and what has been found so far.
struct Swap<'a> {
    old: &'a Panel,
    new: &'a Panel,
    findings: Findings,
    not_compared: Vec<&'static str>,
}

impl<'a> Swap<'a> {
    fn report(&mut self, rule: &Rule, path: impl Into<String>, message: String) {
        self.findings.push(Finding { path: Some(path.into()), ..Finding::new(rule, message) });
    }

    /// A fact of the old and the new panel. If either lacks it, `topic` counts as not compared.
    fn both<T>(
        &mut self,
        topic: &'static str,
        fact: impl Fn(&'a Panel) -> Option<T>,
    ) -> Option<(T, T)> {
        let both = fact(self.old).zip(fact(self.new));
        if both.is_none() {
            self.leave_open(topic);
        }
        both
    }

    fn leave_open(&mut self, topic: &'static str) {
        if !self.not_compared.contains(&topic) {
            self.not_compared.push(topic);
        }
    }
}

/// The verdict on putting `new` where `old` was, and the reasons for it.
pub(crate) fn judge(old: &Panel, new: &Panel) -> (Replacement, Vec<Finding>) {
    let mut swap = Swap { old, new, findings: Findings::default(), not_compared: Vec::new() };
    pins::check_unknown(&mut swap);
    // A panel replaces itself, whatever its file leaves open.
    if old != new {
        pins::check(&mut swap);
        electrical::check(&mut swap);
        sequence::check(&mut swap);
        leds::check(&mut swap);
        properties::check(&mut swap);
    }
    for (side, panel) in [("old", old), ("new", new)] {
        for (key, reason) in panel.doubts_about(DECISIVE_KEYS) {
            let message = format!("the {side} panel's datasheet is not applied in full: {reason}");
            swap.report(NOT_APPLIED, key, message);
        }
    }
    let unreviewed = [("old", old), ("new", new)].into_iter().filter(|(_, it)| it.needs_review);
    for (side, panel) in unreviewed {
        let message = format!("the {side} panel, {}, is imported and not yet reviewed", panel.name);
        swap.findings.push(Finding::new(REPLACEMENT_NOT_REVIEWED, message));
    }
    if !swap.not_compared.is_empty() {
        let message = format!(
            "one datasheet or both do not give these, so compare them yourself: {}",
            listed(&swap.not_compared)
        );
        swap.findings.push(Finding::new(NOT_COMPARED, message));
    }
    let findings = swap.findings.finish(None);
    let verdict = match findings.first().map(|gravest| gravest.severity) {
        _ if findings.iter().any(|finding| finding.rule == pins::PIN_HAZARD.name) => {
            Replacement::Hazard
        }
        Some(Severity::Error) => Replacement::No,
        Some(Severity::Warning) => Replacement::Maybe,
        _ => Replacement::Yes,
    };
    (verdict, findings)
}
