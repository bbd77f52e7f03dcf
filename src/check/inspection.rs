//! Every rule, run on one dump.

use super::{Finding, Findings, conformance, damage, panel, timing};
use crate::dump::Dump;
use crate::edid::Edid;
use crate::panel::Panel;

/// Runs every rule on `edid`, which was parsed from `dump`. The datasheet's rules need `panel`.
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
