//! Rules: from the models to findings.

mod baseline;
pub(crate) mod conformance;
pub(crate) mod damage;
mod finding;
mod inspection;
mod lines;
mod measurement;
pub(crate) mod panel;
mod policy;
mod rule;
pub(crate) mod timing;

pub(crate) use baseline::Scope;
pub use baseline::{Baseline, BaselineError};
pub(crate) use damage::NOT_APPLIED;
pub use damage::{
    BlockChecksum, ByteChange, NoSoundUnit, Repair, Verification, repair, repair_like, verify,
};
pub use finding::{Finding, passes};
pub(crate) use finding::{Findings, gravest_first};
pub(crate) use inspection::faults;
pub use inspection::inspect;
pub use measurement::{Measurement, Verdict};
pub use panel::{Review, review};
pub use policy::{AllowedAndDenied, Judgement, Policy};
pub use rule::{Rule, Severity, UnknownRule};
pub(crate) use rule::{RuleSets, rules};
pub use timing::{Carried, Depths, LinkBudget, TimingCheck, TimingReport, Unjudgeable};

// Declared in later layers, and released under these paths.
pub use crate::diff::Replacement;
pub use crate::rulebook::all_rules;
