//! Whether an EDID keeps to the standards.

pub(super) mod base;
pub(super) mod cta;
pub(super) mod displayid;
mod padding;

use super::Findings;
use crate::edid::{Edid, ListedMode};

/// `modes` are those of `edid`, listed once for all the rules.
pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    base::check(edid, modes, findings);
    cta::check(edid, modes, findings);
    displayid::check(edid, modes, findings);
}
