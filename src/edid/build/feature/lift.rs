//! HDR that stands only in DisplayID, where many sources do not look for it.

use crate::edid::build::parts::{self, only};
use crate::edid::build::{EditError, Edited, room};
use crate::edid::cta::*;
use crate::edid::extension::Extension;
use crate::edid::field::{Set, Slot};
use crate::edid::{Edid, Model};

use super::{Feature, add};

fn own_blocks(model: &Model) -> impl Iterator<Item = &DataBlock> {
    model.ctas().flat_map(Cta::data_blocks).map(|slot| &slot.content)
}

pub(in crate::edid::build) fn has_hdr_in_cta(model: &Model) -> bool {
    only!(own_blocks(model), HdrStatic)
        .any(|it| it.transfer_functions.contains(TransferFunction::Pq))
}

pub(super) fn is_only_in_displayid(edid: &Edid) -> bool {
    only!(own_blocks(edid.model()), HdrStatic).count() == 0 && stated_hdr(edid).is_some()
}

/// The HDR that `edid` states, in whichever block, as CTA-861's block for it.
pub(super) fn stated_hdr(edid: &Edid) -> Option<HdrStatic> {
    use TransferFunction::{Hlg, Pq, Sdr};
    let is_hdr = |curves: &Set<_>| curves.contains(Pq) || curves.contains(Hlg);
    let mut blocks = only!(edid.model().cta_blocks(), HdrStatic);
    blocks.find(|it| is_hdr(&it.transfer_functions)).cloned().or_else(|| {
        let stated = edid.summary().capabilities;
        let light = stated.luminance;
        // Each figure can be given only with those before it.
        let average = light.max_nits.and(light.max_frame_average_nits);
        let black = average.and(light.min_nits.zip(light.max_nits));
        Some(HdrStatic {
            transfer_functions: stated.transfer_functions.into_iter().chain([Sdr]).collect(),
            metadata: Set::from_iter([StaticMetadata::Type1]),
            max_luminance_nits: light.max_nits,
            max_frame_average_nits: average,
            min_luminance_percent: black.map(|(min, max)| 100.0 * min / max),
        })
        .filter(|it| is_hdr(&it.transfer_functions))
    })
}

/// Gives the EDID a CTA-861 block that promises nothing, if it has none.
pub(super) fn prepare(edited: &mut Edited) -> Result<(), EditError> {
    edited.try_change(|model| {
        if model.ctas().count() == 0 {
            room::check_growth(model)?;
            model.extensions.push(Extension::Cta(Cta::default()).into());
        }
        room::raise_revision(model)
    })
}

/// Repeats the EDID's HDR in CTA-861, with BT.2020. DisplayID keeps its own.
pub(super) fn hdr(edited: &mut Edited) -> Result<(), EditError> {
    let stated = stated_hdr(&edited.edid).map(DataBlock::HdrStatic);
    prepare(edited)?;
    edited.change(|model| {
        add::offer_color_spaces(model, Set::from_iter([ColorSpace::Bt2020Rgb]));
        let is_dynamic = |it: &&Slot<DataBlock>| {
            Feature::Hdr.owns(it)
                && !matches!(it.content, DataBlock::HdrStatic(_))
                && own_blocks(model).all(|own| *own != it.content)
        };
        let dynamic = parts::slots(model).filter(is_dynamic).cloned();
        for block in Vec::from_iter(stated.map(Slot::from).into_iter().chain(dynamic)) {
            room::add_block(model, block);
        }
    })
}

/// Sees that a CTA-861 extension has a block of the kind of `empty`: as DisplayID has it, or else that one.
pub(super) fn into_cta(model: &mut Model, empty: DataBlock) {
    let is_alike = |it: &&DataBlock| std::mem::discriminant(*it) == std::mem::discriminant(&empty);
    if own_blocks(model).find(is_alike).is_none() {
        let wrapped = model.cta_blocks().find(is_alike).cloned();
        room::add_block(model, wrapped.unwrap_or(empty));
    }
}
