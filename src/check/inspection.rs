//! Every rule, run on one dump.

use super::damage::CHECKSUM_WRONG;
use super::{Finding, Findings, conformance, damage, panel, timing};
use crate::dump::Dump;
use crate::edid::{Edid, Edited};
use crate::panel::Panel;

/// Runs every rule on `edid`, which was parsed from `dump`. The datasheet's rules need `panel`.
///
/// ```
/// use panelscope::{check, document};
///
/// let found = document::single("panel:B116XTN02.3-296KC".as_ref())?;
/// let (dump, edid) = found.require_edid()?;
/// let findings = check::inspect(dump, edid, found.panel());
/// assert!(findings.iter().any(|finding| finding.rule == "porch-negative"));
/// assert!(!check::passes(&findings));
/// # Ok::<(), document::InputError>(())
/// ```
pub fn inspect(dump: &Dump, edid: &Edid, panel: Option<&Panel>) -> Vec<Finding> {
    let (modes, mut findings) = (edid.modes(), Findings::default());
    let garbled = damage::check(dump, edid, &mut findings);
    timing::check(&modes, panel, &mut findings);
    if let Some(panel) = panel {
        panel::check(edid, panel, &mut findings);
    }
    conformance::check(edid, &modes, &mut findings);
    garbled.withhold(findings.finish(Some(edid)))
}

fn inspect_alone(edid: &Edid) -> Vec<Finding> {
    inspect(&Dump::exact(edid.bytes().into(), "binary"), edid, None)
}

impl Edited {
    /// The findings of rules that do not fire on `old`, the EDID before the edit.
    pub fn new_findings(&self, old: Option<&Edid>) -> Vec<Finding> {
        let (before, mut now) =
            (old.map(inspect_alone).unwrap_or_default(), inspect_alone(&self.edid));
        now.retain(|finding| !before.iter().any(|known| known.rule == finding.rule));
        now
    }
}

/// The errors that `check` will find in what is written. Encoding hides none of them.
pub(crate) fn faults(edid: &Edid) -> Vec<String> {
    let mut findings = inspect_alone(edid);
    findings.retain(Finding::is_error);
    if !findings.is_empty() && findings.iter().all(|finding| finding.rule == CHECKSUM_WRONG.name) {
        let advice = |path| {
            format!("a checksum is wrong, and stays so; --set {path}=null computes the right one")
        };
        return edid.wrong_checksums().map(advice).collect();
    }
    findings.iter().map(|finding| format!("{}: {}", finding.rule, finding.message)).collect()
}
