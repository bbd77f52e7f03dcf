//! Reaching the parts of a model that edits work on, in whichever block they are.

use crate::edid::base::{Descriptor, DetailedTiming};
use crate::edid::cta::{Cta, CtaFeatures, DataBlock, HdmiForum, VideoCode};
use crate::edid::displayid::{self, DisplayId};
use crate::edid::extension::Extension;
use crate::edid::field::Slot;
use crate::edid::{ListedMode, Model, Origin};
use crate::timing::{self, Mode};

/// The records of some variants among `blocks`, shared or mutable as those are.
macro_rules! only {
    ($blocks:expr, $($variant:ident)|+) => {
        $blocks.filter_map(|block| match block {
            $($crate::edid::cta::DataBlock::$variant(record))|+ => Some(record),
            _ => None,
        })
    };
}

/// Whether `model` has a data block of one of these variants.
macro_rules! has {
    ($model:expr, $($variant:ident)|+) => {
        $model.cta_blocks().any(|it| matches!(it, $($crate::edid::cta::DataBlock::$variant(_))|+))
    };
}

pub(super) use has;
pub(super) use only;

pub(super) fn ctas_mut(model: &mut Model) -> impl Iterator<Item = &mut Cta> {
    model.extensions.iter_mut().filter_map(|extension| match &mut extension.content {
        Extension::Cta(cta) => Some(cta),
        _ => None,
    })
}

/// The flags of each CTA-861 block, which all have to agree.
pub(super) fn features_mut(model: &mut Model) -> impl Iterator<Item = &mut CtaFeatures> {
    ctas_mut(model).filter_map(|cta| cta.features.as_mut())
}

pub(super) fn sections_mut(model: &mut Model) -> impl Iterator<Item = &mut DisplayId> {
    model.extensions.iter_mut().filter_map(|extension| match &mut extension.content {
        Extension::DisplayId(section) => Some(section),
        _ => None,
    })
}

pub(super) fn displayid_blocks_mut(
    model: &mut Model,
) -> impl Iterator<Item = &mut displayid::DataBlock> {
    let entries = sections_mut(model).flat_map(|section| &mut section.data_blocks);
    entries.map(|entry| &mut entry.content.block)
}

/// CTA-861's data blocks in the order that references count them: those inside DisplayID last.
pub(super) fn slots(model: &Model) -> impl Iterator<Item = &Slot<DataBlock>> {
    model
        .ctas()
        .flat_map(Cta::data_blocks)
        .chain(model.displayids().flat_map(DisplayId::cta_blocks))
}

/// The lists that hold the [`slots`].
pub(super) fn lists_mut(model: &mut Model) -> impl Iterator<Item = &mut Vec<Slot<DataBlock>>> {
    let (mut own, mut wrapped) = (Vec::new(), Vec::new());
    for extension in &mut model.extensions {
        match &mut extension.content {
            Extension::Cta(cta) => own.extend(&mut cta.data_blocks),
            Extension::DisplayId(section) => {
                for entry in &mut section.data_blocks {
                    if let displayid::DataBlock::Cta(cta) = &mut entry.content.block {
                        wrapped.push(&mut cta.data_blocks);
                    }
                }
            }
            _ => {}
        }
    }
    own.into_iter().chain(wrapped)
}

pub(super) fn blocks_mut(model: &mut Model) -> impl Iterator<Item = &mut DataBlock> {
    lists_mut(model).flatten().map(|slot| &mut slot.content)
}

/// Lets `keep` change each data block, and removes those that it does not keep.
pub(super) fn retain_blocks(model: &mut Model, mut keep: impl FnMut(&mut DataBlock) -> bool) {
    for list in lists_mut(model) {
        list.retain_mut(|slot| keep(&mut slot.content));
    }
}

pub(super) fn forum(model: &Model) -> Option<&HdmiForum> {
    only!(model.cta_blocks(), HdmiForum | HdmiSink).next()
}

pub(super) fn forums_mut(model: &mut Model) -> impl Iterator<Item = &mut HdmiForum> {
    only!(blocks_mut(model), HdmiForum | HdmiSink)
}

/// The entries of the video blocks, in the order that indexes into them count.
pub(super) fn vics(model: &Model) -> Vec<u8> {
    video_codes(model).map(|code| code.vic).collect()
}

pub(super) fn video_codes(model: &Model) -> impl Iterator<Item = &VideoCode> {
    only!(model.cta_blocks(), Video).flat_map(|video| &video.formats)
}

pub(super) fn video_codes_mut(model: &mut Model) -> impl Iterator<Item = &mut VideoCode> {
    only!(blocks_mut(model), Video).flat_map(|video| &mut video.formats)
}

pub(super) fn is_only_420(listed: &ListedMode) -> bool {
    matches!(listed.origin, Origin::Vic420(_))
}

/// The VICs of the formats that HDMI's own codes for 4K offer.
pub(super) fn vics_of_hdmi_codes(model: &Model) -> impl Iterator<Item = u8> {
    let codes = only!(model.cta_blocks(), Hdmi).flat_map(|hdmi| hdmi.hdmi_vics());
    codes.filter_map(|code| timing::vic_of_hdmi_vic(*code))
}

/// The modes of the 18-byte timings, in the order that CTA-861 numbers them.
pub(super) fn timing_modes(model: &Model) -> Vec<Mode> {
    let later = model.ctas().flat_map(Cta::detailed_timings);
    model.base.detailed_timings().chain(later).map(DetailedTiming::mode).collect()
}

/// Whether `mode` is progressive, and has the native resolution that DisplayID states, if it states one.
pub(super) fn may_be_native(model: &Model, mode: &Mode) -> bool {
    let picture = model.displayids().flat_map(DisplayId::blocks).find_map(|it| it.picture());
    !mode.interlaced
        && picture.is_none_or(|it| {
            [*it.h_active, it.v_active].map(i32::from) == [mode.h.active, mode.v.active]
        })
}

pub(super) fn is_timing(descriptor: &Slot<Descriptor>) -> bool {
    matches!(descriptor.content, Descriptor::DetailedTiming(_))
}

/// The 18-byte descriptors of every block.
pub(super) fn descriptors_mut(model: &mut Model) -> impl Iterator<Item = &mut Descriptor> {
    let later = model.extensions.iter_mut().flat_map(|extension| match &mut extension.content {
        Extension::Cta(cta) => &mut cta.descriptors[..],
        Extension::VideoTiming(timings) => &mut timings.descriptors[..],
        _ => &mut [],
    });
    model.base.content.descriptors.iter_mut().chain(later).map(|slot| &mut slot.content)
}
