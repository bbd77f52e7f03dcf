//! Rules: from the models to findings.

pub(crate) mod baseline;
mod conformance;
pub(crate) mod damage;
mod finding;
mod inspection;
mod measurement;
pub(crate) mod panel;
pub(crate) mod replacement;
mod rule;
pub(crate) mod timing;

pub use damage::{BlockChecksum, ByteChange, Repair, Verification, repair, verify};
pub use finding::Finding;
pub(crate) use finding::Findings;
pub use inspection::inspect;
pub use measurement::{Measurement, Verdict};
pub(crate) use panel::{Review, review};
pub use replacement::Replacement;
pub use rule::{Rule, Severity, UnknownRule};
pub(crate) use rule::{RuleSets, rules};
pub use timing::{LinkBudget, TimingCheck, TimingReport};

/// Every rule, under the heading that the manual gives it.
pub(crate) static AREAS: &[(&str, RuleSets)] = &[
    ("Damage", damage::RULE_SETS),
    ("Timing", timing::RULE_SETS),
    ("Datasheet", panel::RULE_SETS),
    ("Comparing", replacement::RULE_SETS),
    ("Base block and agreement between blocks", conformance::base::RULE_SETS),
    ("CTA-861 and HDMI", conformance::cta::RULE_SETS),
    ("DisplayID and other extensions", conformance::displayid::RULE_SETS),
];

/// Every rule.
pub fn all_rules() -> impl Iterator<Item = &'static Rule> {
    AREAS.iter().flat_map(|(_, sets)| sets.iter()).flat_map(|set| set.iter().copied())
}
