//! Giving a display a feature as another has it.

use super::kind::Feature;
use super::{add, lift, remove};
use crate::edid::base::ColorEncodings;
use crate::edid::build::parts::{self, only};
use crate::edid::build::vrr::{self, VrrRange};
use crate::edid::build::{EditError, Edited, range, room};
use crate::edid::cta::{ColorSpace, DataBlock, HdmiFeature, Ycbcr420Map};
use crate::edid::field::{Set, Slot};
use crate::edid::{Edid, Model};

const HDR_SPACES: &[ColorSpace] = {
    use ColorSpace::*;
    &[Bt2020Rgb, Bt2020Ycc, Bt2020CYcc, ICtCp, St2113Rgb]
};

/// `own_vrr` replaces the donor's range at once, since range limits that widen never narrow.
pub(in crate::edid::build) fn copy(
    edited: &mut Edited,
    feature: Feature,
    donor: &Edid,
    own_vrr: Option<VrrRange>,
) -> Result<(), EditError> {
    let refusal = |reason: &str| EditError::Feature { feature, reason: reason.into() };
    let from = donor.model();
    if !remove::is_in(from, feature) {
        return Err(refusal("the EDID to copy it from does not have it"));
    }
    let mut blocks = Vec::<Slot<DataBlock>>::new();
    let hdr = lift::stated_hdr(donor).filter(|_| feature == Feature::Hdr);
    // DisplayID may repeat a block of CTA-861, or state HDR with none.
    let owned = parts::slots(from).filter(|slot| feature.owns(slot)).cloned();
    for block in owned.chain(hdr.map(|it| DataBlock::HdrStatic(it).into())) {
        if blocks.iter().all(|known| known.content != block.content) {
            blocks.push(block);
        }
    }
    if feature == Feature::Hdr && lift::is_only_in_displayid(&edited.edid) {
        let stated = |edid: &Edid| {
            let owned = parts::slots(edid.model()).filter(|slot| feature.owns(slot));
            (lift::stated_hdr(edid), Vec::from_iter(owned.cloned()))
        };
        if stated(&edited.edid) == stated(donor) {
            return lift::hdr(edited);
        }
        lift::prepare(edited)?;
    } else if feature != Feature::Vrr || !blocks.is_empty() {
        // DisplayPort's range is in the base block, and needs no CTA-861 block.
        add::prepare(edited, feature)?;
    }
    let old = edited.edid.model().clone();
    let mut model = old.clone();
    remove::strip(&mut model, feature);
    for block in blocks.into_iter().filter_map(|block| adapted(block, from, &old)) {
        room::add_block(&mut model, block);
    }
    let vrr = own_vrr.or_else(|| vrr_of(donor)).filter(|_| feature == Feature::Vrr);
    match feature {
        Feature::Audio => audio(from, &mut model),
        Feature::Hdr => add::offer_color_spaces(&mut model, color_spaces(donor, HDR_SPACES)),
        Feature::DolbyVision => {}
        Feature::Ycbcr => {
            ycbcr(from, &mut model);
            add::offer_color_spaces(&mut model, color_spaces(donor, remove::YCBCR_SPACES));
        }
        Feature::Ycbcr420 => deep_color_420(from, &mut model),
        Feature::Vrr => vrr.map_or(Ok(()), |range| vrr::introduce(&mut model, range))?,
        Feature::Dsc => compression(from, &mut model)
            .ok_or_else(|| refusal("both EDIDs need an HDMI Forum block"))?,
        Feature::Hdmi => add::lower_to_1_3(&mut model),
    }
    if !remove::is_in(&model, feature) {
        return Err(refusal("this EDID has no block that could take it"));
    }
    edited.commit(model)?;
    if matches!(feature, Feature::Ycbcr | Feature::Ycbcr420) {
        for listed in edited.edid.modes().into_iter().filter(parts::is_only_420) {
            range::widen(edited, &listed.mode)?;
        }
    }
    vrr.map_or(Ok(()), |range| vrr::set(edited, range))
}

fn vrr_of(donor: &Edid) -> Option<VrrRange> {
    let [min_hz, max_hz] =
        donor.summary().vrr_range_hz?.map(|hz| hz.try_into().unwrap_or(u16::MAX));
    Some(VrrRange { min_hz, max_hz })
}

/// `block` of `from` as it has to be in `to`, which lists other formats and is on another port.
fn adapted(mut block: Slot<DataBlock>, from: &Model, to: &Model) -> Option<Slot<DataBlock>> {
    let (from_vics, vics) = (parts::vics(from), parts::vics(to));
    let marked: Vec<_> = match &mut block.content {
        DataBlock::Hdmi(hdmi) => {
            let own = only!(to.cta_blocks(), Hdmi).next();
            hdmi.video = own.and_then(|own| own.video.clone());
            hdmi.physical_address = own.map_or(hdmi.physical_address, |own| own.physical_address);
            (block.reserved, block.trailing) = Default::default();
            return Some(block);
        }
        DataBlock::HdmiForum(forum) | DataBlock::HdmiSink(forum) => {
            forum.uhd_vic = parts::forum(to).is_some_and(|own| own.uhd_vic);
            return Some(block);
        }
        DataBlock::Ycbcr420Video(video) => {
            video.formats.retain(|code| !vics.contains(&code.vic));
            return (!video.formats.is_empty()).then_some(block);
        }
        DataBlock::Ycbcr420All(_) => from_vics,
        DataBlock::Ycbcr420Map(map) => {
            let indexes = map.video_indexes.iter();
            indexes.filter_map(|index| from_vics.get(usize::from(*index)).copied()).collect()
        }
        _ => return Some(block),
    };
    let places = (0..=u8::MAX).zip(vics).filter(|(_, vic)| marked.contains(vic));
    let video_indexes: Vec<_> = places.map(|(index, _)| index).collect();
    (!video_indexes.is_empty())
        .then(|| DataBlock::Ycbcr420Map(Ycbcr420Map { video_indexes }).into())
}

fn audio(from: &Model, to: &mut Model) {
    // CTA-861 requires basic audio of every display that has any.
    parts::features_mut(to).for_each(|it| it.basic_audio = true);
    hdmi_flag(from, to, HdmiFeature::AudioInformation);
}

fn ycbcr(from: &Model, to: &mut Model) {
    use ColorEncodings::{Both, Rgb, Ycbcr422, Ycbcr444};
    let in_base = from.base.features.color_encodings;
    let flags = || from.ctas().flat_map(|cta| &cta.features);
    let takes_444 = matches!(in_base, Some(Ycbcr444 | Both)) || flags().any(|it| it.ycbcr_444);
    let takes_422 = matches!(in_base, Some(Ycbcr422 | Both)) || flags().any(|it| it.ycbcr_422);
    for features in parts::features_mut(to) {
        (features.ycbcr_444, features.ycbcr_422) = (takes_444, takes_422);
    }
    if let Some(encodings) = &mut to.base.content.features.color_encodings {
        *encodings = match (takes_444, takes_422) {
            (false, false) => Rgb,
            (true, false) => Ycbcr444,
            (false, true) => Ycbcr422,
            (true, true) => Both,
        };
    }
    let is_selectable =
        only!(from.cta_blocks(), VideoCapability).any(|it| it.ycbcr_range_selectable);
    for capability in only!(parts::blocks_mut(to), VideoCapability) {
        capability.ycbcr_range_selectable = is_selectable;
    }
    hdmi_flag(from, to, HdmiFeature::DeepColorYcbcr);
    deep_color_420(from, to);
}

fn compression(from: &Model, to: &mut Model) -> Option<()> {
    let (from, to) = (parts::forum(from)?, parts::forums_mut(to).next()?);
    // The fields that come before those of DSC cannot be left out.
    to.timing_features.get_or_insert(Set::default());
    to.vrr_min_hz.get_or_insert(0);
    to.vrr_max_hz.get_or_insert(0);
    to.dsc = from.dsc.clone();
    Some(())
}

fn deep_color_420(from: &Model, to: &mut Model) {
    if let Some(from) = parts::forum(from) {
        parts::forums_mut(to).for_each(|to| to.deep_color_420 = from.deep_color_420);
    }
}

fn hdmi_flag(from: &Model, to: &mut Model, flag: HdmiFeature) {
    let is_on =
        only!(from.cta_blocks(), Hdmi).flat_map(|it| it.features).any(|it| it.contains(flag));
    for features in only!(parts::blocks_mut(to), Hdmi).flat_map(|hdmi| &mut hdmi.features) {
        features.switch(&[flag], is_on);
    }
}

/// Those of `wanted` that `edid` offers.
fn color_spaces(edid: &Edid, wanted: &[ColorSpace]) -> Set<ColorSpace> {
    let offered = edid.summary().capabilities.colorimetry.into_iter();
    offered.filter(|space| wanted.contains(space)).collect()
}
