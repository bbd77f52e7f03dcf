//! Rules for DisplayID.

pub(super) mod agreement;
pub(super) mod block;
pub(super) mod content;
pub(super) mod required;
pub(super) mod section;
pub(super) mod timing;

use crate::check::Findings;
use crate::edid::displayid::{DataBlock, DisplayId};
use crate::edid::extension::Extension;
use crate::edid::{Edid, ListedMode};

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    let Some(first) = sections(edid).next() else { return };
    section::check(edid, first, findings);
    block::check(edid, first, findings);
    for block in data_blocks(edid) {
        timing::check(block, findings);
        content::check(block, findings);
    }
    required::check(edid, first, modes, findings);
    agreement::check(edid, modes, findings);
}

/// The DisplayID sections, which together make one structure.
fn sections(edid: &Edid) -> impl Iterator<Item = &DisplayId> + Clone {
    edid.model().extensions.iter().filter_map(|extension| match &extension.content {
        Extension::DisplayId(section) => Some(section),
        _ => None,
    })
}

fn data_blocks(edid: &Edid) -> impl Iterator<Item = &DataBlock> + Clone {
    sections(edid).flat_map(DisplayId::blocks)
}
