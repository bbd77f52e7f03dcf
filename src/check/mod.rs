//! Rules: from the models to findings.

mod damage;
mod finding;
mod measurement;
mod rule;
mod timing;

pub use damage::{BlockChecksum, Verification, verify};
pub use finding::Finding;
pub(crate) use finding::Findings;
pub use measurement::{Measurement, Verdict};
pub(crate) use rule::rules;
pub use rule::{Rule, Severity};
pub use timing::{TimingCheck, TimingReport};

/// Every rule, by the file that declares it.
static RULE_SETS: &[&[&Rule]] =
    &[damage::RULES, timing::geometry::RULES, timing::range::RULES, timing::datasheet::RULES];

/// Every rule.
pub fn all_rules() -> impl Iterator<Item = &'static Rule> {
    RULE_SETS.iter().flat_map(|set| set.iter().copied())
}
