//! Every rule, from whichever layer declares it.

use crate::check::{self, Rule, RuleSets, UnknownRule, conformance};
use crate::diff::replacement;

/// Every rule, under the heading that the manual gives it.
pub(crate) static AREAS: &[(&str, RuleSets)] = &[
    ("Damage", check::damage::RULE_SETS),
    ("Timing", check::timing::RULE_SETS),
    ("Datasheet", check::panel::RULE_SETS),
    ("Comparing", replacement::RULE_SETS),
    ("Lots", crate::diff::lot::RULE_SETS),
    ("Base block and agreement between blocks", conformance::base::RULE_SETS),
    ("CTA-861 and HDMI", conformance::cta::RULE_SETS),
    ("DisplayID and other extensions", conformance::extension::RULE_SETS),
];

/// Every rule.
pub fn all_rules() -> impl Iterator<Item = &'static Rule> {
    AREAS.iter().flat_map(|(_, sets)| sets.iter()).flat_map(|set| set.iter().copied())
}

impl Rule {
    /// The rule of this name.
    pub fn named(name: &str) -> Result<&'static Self, UnknownRule> {
        all_rules().find(|rule| rule.name == name).ok_or_else(|| {
            let nearest =
                all_rules().min_by_key(|rule| strsim::damerau_levenshtein(name, rule.name));
            UnknownRule { name: name.into(), nearest: nearest.map_or("", |rule| rule.name) }
        })
    }
}
