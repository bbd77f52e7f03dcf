//! Whether an EDID keeps to the standards.

pub(crate) mod base;
pub(crate) mod cta;
pub(crate) mod extension;
mod padding;

use super::Findings;
use crate::edid::{Edid, ListedMode};

/// `modes` are those of `edid`, listed once for all the rules.
pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    base::check(edid, modes, findings);
    cta::check(edid, modes, findings);
    extension::check(edid, modes, findings);
}
