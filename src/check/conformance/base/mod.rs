//! Rules for the base block, and for the agreement between blocks.

mod coded;
mod descriptor;
mod detailed;
mod display;
mod identity;
mod range;
mod sequence;
mod size;
mod text;

use crate::check::{Findings, RuleSets};
use crate::edid::base::Descriptor;
use crate::edid::extension::Extension;
use crate::edid::field::Slot;
use crate::edid::{Edid, ListedMode};

pub(crate) static RULE_SETS: RuleSets = &[
    identity::RULES,
    display::RULES,
    sequence::RULES,
    descriptor::RULES,
    text::RULES,
    range::RULES,
    coded::RULES,
    detailed::RULES,
    size::RULES,
];

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    let base = edid.base();
    identity::check(base, findings);
    display::check(base, findings);
    coded::check_standard_timings(&base.standard_timings, findings);
    sequence::check(base, findings);
    for descriptors in descriptor_lists(edid) {
        sequence::check_order(descriptors, findings);
        descriptors.iter().for_each(|slot| descriptor::check(base, slot, findings));
    }
    range::check_modes(base, modes, findings);
    detailed::check_modes(modes, findings);
    size::check(edid, findings);
}

/// The descriptors of each block that has some.
fn descriptor_lists(edid: &Edid) -> impl Iterator<Item = &[Slot<Descriptor>]> {
    let in_extensions = edid.model().extensions.iter().filter_map(|block| match &block.content {
        Extension::Cta(cta) => Some(&cta.descriptors[..]),
        Extension::VideoTiming(timings) => Some(&timings.descriptors[..]),
        _ => None,
    });
    std::iter::once(&edid.base().descriptors[..]).chain(in_extensions)
}
