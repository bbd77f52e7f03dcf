//! An EDID against its panel's datasheet, and a datasheet against itself.

mod agreement;
mod contradictions;

use serde::Serialize;

pub(super) use agreement::check;
pub(crate) use agreement::chromaticity;
pub(super) use contradictions::{contradiction_in_import, contradictions};

use super::{Finding, Findings, Measurement, RuleSets, timing};
use crate::edid::Edid;
use crate::panel::{Fact, Panel};

pub(crate) static RULE_SETS: RuleSets =
    &[timing::identity::RULES, agreement::RULES, contradictions::RULES];

/// How well a datasheet agrees with itself.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Review {
    /// The colours of the printed EDID against the optical table.
    pub checks: Vec<Measurement>,
    /// Where the tables contradict each other or the printed EDID.
    pub findings: Vec<Finding>,
}

/// Checks a datasheet's tables against each other, and its EDID against them if all of it was read.
///
/// ```
/// use panelscope::{check, panel::Panel};
///
/// let review = check::review(Panel::named("B140XW02-V4")?);
/// assert!(review.checks.iter().any(|color| color.verdict == check::Verdict::Fail));
/// # Ok::<(), panelscope::panel::PanelError>(())
/// ```
pub fn review(panel: &Panel) -> Review {
    let (edid, mut findings) = (panel.whole_edid(), Findings::default());
    contradictions(panel).for_each(|finding| findings.push(finding));
    let modes = edid.as_ref().map(Edid::modes).unwrap_or_default();
    timing::check(&modes, Some(panel), &mut findings);
    if let Some(edid) = &edid {
        check(edid, panel, &mut findings);
    }
    Review {
        checks: edid.as_ref().map(|edid| chromaticity(edid, panel)).unwrap_or_default(),
        findings: findings.finish(edid.as_ref()),
    }
}

/// Whether any row of a table is stated, without which a review has nothing to look at.
pub(super) fn has_limits(panel: &Panel) -> bool {
    panel.facts().iter().any(|fact| fact.limits().is_some())
}

/// Whether an import read no row of the timing table. Its other tables alone earn it no pass.
pub(super) fn is_import_without_timing(panel: &Panel) -> bool {
    let is_row = |fact: &Fact| fact.section == "timing" && fact.limits().is_some();
    panel.needs_review && !panel.facts().iter().any(is_row)
}

/// Whether the panel states anything that an EDID states too.
pub(super) fn can_judge_an_edid(panel: &Panel) -> bool {
    panel.edid.is_some()
        || panel.timing != Default::default()
        || panel.optical != Default::default()
        || panel.mechanical.active_width_mm.is_some()
        || panel.interface.kind.is_some()
}
