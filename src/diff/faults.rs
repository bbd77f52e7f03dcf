//! The findings of `check` that a revision cures or introduces.

use super::Difference;
use crate::check::damage::FINDINGS_WITHHELD;
use crate::check::{self, Finding};
use crate::dump::Dump;
use crate::edid::Edid;
use crate::panel::Panel;

impl Difference {
    /// Fills in `cured` and `introduced`. A finding must not seem cured merely because one side
    /// could not be judged as the other was.
    pub(super) fn weigh_findings(
        &mut self,
        edids: [Option<&Edid>; 2],
        panels: [Option<&Panel>; 2],
    ) {
        if self.changes.is_empty() || edids[0].is_some() != edids[1].is_some() {
            return;
        }
        let are_reviewed = panels.iter().all(|panel| panel.is_some_and(|it| !it.needs_review));
        let [old, new] =
            [0, 1].map(|side| findings(edids[side], panels[side].filter(|_| are_reviewed)));
        (self.cured, self.introduced) = (only_in(&old, &new), only_in(&new, &old));
    }
}

fn findings(edid: Option<&Edid>, panel: Option<&Panel>) -> Vec<Finding> {
    match edid {
        Some(edid) => check::inspect(&Dump::exact(edid.bytes().into(), "binary"), edid, panel),
        None => panel.map(|panel| check::review(panel).findings).unwrap_or_default(),
    }
}

fn only_in(own: &[Finding], others: &[Finding]) -> Vec<Finding> {
    let is_withheld = |finding: &Finding| finding.rule == FINDINGS_WITHHELD.name;
    if others.iter().any(is_withheld) {
        return Vec::new();
    }
    // A field may have moved in its list, or be wrong by another amount.
    let is_shared = |own: &Finding| {
        let mut of_its_rule = others.iter().filter(|other| other.rule == own.rule);
        of_its_rule.any(|other| other.path == own.path || other.message == own.message)
    };
    own.iter().filter(|own| !is_withheld(own) && !is_shared(own)).cloned().collect()
}
