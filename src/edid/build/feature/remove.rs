//! Removing every trace of a feature.

use super::kind::Feature;
use crate::edid::Model;
use crate::edid::base::{ColorEncodings, Input, Interface};
use crate::edid::build::parts::{self, only};
use crate::edid::build::{EditError, Edited, place};
use crate::edid::cta::{
    ColorSpace, DataBlock, FreeSyncFeature, FreeSyncHdrFeature, HdmiFeature, QmsRate, TimingFeature,
};
use crate::edid::displayid::{self, TransferFunction, UsualColorSpace};
use crate::edid::field::{Named, Set};
use crate::timing;

pub(super) const YCBCR_SPACES: &[ColorSpace] = {
    use ColorSpace::*;
    &[XvYcc601, XvYcc709, SYcc601, OpYcc601, Bt2020CYcc, Bt2020Ycc, ICtCp]
};

pub(in crate::edid::build) fn remove(
    edited: &mut Edited,
    feature: Feature,
) -> Result<(), EditError> {
    let mut model = edited.edid.model().clone();
    let uhd_vics = Vec::from_iter(parts::vics_of_hdmi_codes(&model));
    strip(&mut model, feature);
    if feature != Feature::Hdmi {
        return edited.commit(model);
    }
    parts::retain_blocks(&mut model, |block| !matches!(block, DataBlock::ExtensionOverride(_)));
    edited.commit(model)?;
    // The formats that only HDMI's own codes offered stay on offer.
    for mode in uhd_vics.into_iter().filter_map(timing::vic) {
        if !edited.edid.modes().iter().any(|listed| listed.mode == mode) {
            place::add(edited, mode, None, false)?;
        }
    }
    Ok(())
}

/// Whether there is any trace of `feature` to remove.
pub(in crate::edid::build) fn is_in(model: &Model, feature: Feature) -> bool {
    let mut stripped = model.clone();
    strip(&mut stripped, feature);
    stripped != *model
}

pub(super) fn strip(model: &mut Model, feature: Feature) {
    parts::retain_blocks(model, |block| !feature.owns(block));
    match feature {
        Feature::Audio => audio(model),
        Feature::Hdr => hdr(model),
        Feature::DolbyVision => {}
        Feature::Ycbcr => {
            ycbcr(model);
            ycbcr_420(model);
        }
        Feature::Ycbcr420 => ycbcr_420(model),
        Feature::Vrr => variable_refresh(model),
        Feature::Dsc => compression(model),
        Feature::Hdmi => {
            if let Input::Digital(input) = &mut model.base.content.input.content
                && matches!(input.interface, Some(Interface::HdmiA | Interface::HdmiB))
            {
                input.interface = Some(Interface::Undefined);
            }
        }
    }
}

fn clear<T: Named>(flags: &mut Set<T>) {
    *flags = Set::default();
}

fn audio(model: &mut Model) {
    parts::features_mut(model).for_each(|it| it.basic_audio = false);
    for hdmi in only!(parts::blocks_mut(model), Hdmi) {
        hdmi.features.iter_mut().for_each(|it| it.switch(&[HdmiFeature::AudioInformation], false));
    }
    for block in parts::displayid_blocks_mut(model) {
        use displayid::Feature::{Audio, AudioOverride, AudioPackets};
        match block {
            displayid::DataBlock::InterfaceFeatures(it) => clear(&mut it.audio_rates),
            displayid::DataBlock::Parameters(it) => {
                it.features.switch(&[Audio, AudioOverride, AudioPackets], false);
            }
            _ => {}
        }
    }
}

fn hdr(model: &mut Model) {
    for freesync in only!(parts::blocks_mut(model), FreeSync) {
        if let Some(hdr) = &mut freesync.hdr {
            hdr.features.switch(&[FreeSyncHdrFeature::InterimPq, FreeSyncHdrFeature::Pq], false);
            freesync.features.switch(&[FreeSyncFeature::Hdr], false);
        }
    }
    for block in parts::displayid_blocks_mut(model) {
        if let displayid::DataBlock::InterfaceFeatures(features) = block {
            use TransferFunction::{Hlg, Pq};
            features.color_spaces.switch(&[UsualColorSpace::Bt2020Pq], false);
            features.more_color_spaces.retain(|it| !matches!(it.transfer_function, Pq | Hlg));
        }
    }
}

fn ycbcr(model: &mut Model) {
    model.base.content.features.color_encodings.iter_mut().for_each(|it| *it = ColorEncodings::Rgb);
    for features in parts::features_mut(model) {
        (features.ycbcr_444, features.ycbcr_422) = (false, false);
    }
    for block in parts::blocks_mut(model) {
        match block {
            DataBlock::Hdmi(hdmi) => {
                let flags = [HdmiFeature::DeepColorYcbcr];
                hdmi.features.iter_mut().for_each(|features| features.switch(&flags, false));
            }
            DataBlock::VideoCapability(it) => it.ycbcr_range_selectable = false,
            DataBlock::Colorimetry(it) => it.color_spaces.switch(YCBCR_SPACES, false),
            _ => {}
        }
    }
    for block in parts::displayid_blocks_mut(model) {
        let (full, halved) = match block {
            displayid::DataBlock::Interface(it) => {
                (&mut it.ycbcr_444_depths, &mut it.ycbcr_422_depths)
            }
            displayid::DataBlock::InterfaceFeatures(it) => {
                (&mut it.ycbcr_444_depths, &mut it.ycbcr_422_depths)
            }
            _ => continue,
        };
        clear(full);
        clear(halved);
    }
}

fn ycbcr_420(model: &mut Model) {
    for block in parts::blocks_mut(model) {
        match block {
            DataBlock::HdmiForum(forum) | DataBlock::HdmiSink(forum) => {
                clear(&mut forum.deep_color_420);
                forum.dsc.iter_mut().for_each(|dsc| dsc.native_420 = false);
            }
            DataBlock::VideoFormats(it) => it.ycbcr_420 = false,
            DataBlock::TypeVii(it) => it.timing.ycbcr_420 = false,
            DataBlock::TypeViii(it) => it.ycbcr_420 = false,
            DataBlock::TypeX(it) => {
                it.timings.iter_mut().for_each(|it| it.content.ycbcr_420 = false)
            }
            _ => {}
        }
    }
    for block in parts::displayid_blocks_mut(model) {
        use displayid::DataBlock::*;
        match block {
            InterfaceFeatures(it) => {
                clear(&mut it.ycbcr_420_depths);
                it.min_ycbcr_420_rate_khz = 0;
            }
            TypeViiRevision2(it) => {
                it.timings.iter_mut().for_each(|it| it.content.ycbcr_420 = false)
            }
            TypeViii(it) => it.ycbcr_420 = false,
            TypeX(it) => it.timings.iter_mut().for_each(|it| it.content.ycbcr_420 = false),
            _ => {}
        }
    }
}

const VRR_FLAGS: &[TimingFeature] =
    &[TimingFeature::NegativeMvrr, TimingFeature::CinemaVrr, TimingFeature::Mdelta];

fn is_vrr_entry(entry: &displayid::Entry) -> bool {
    use displayid::DataBlock::{AdaptiveSync, DynamicRange};
    matches!(entry.block, AdaptiveSync(_) | DynamicRange(_))
}

fn variable_refresh(model: &mut Model) {
    model.base.content.features.continuous_frequency &= model.adaptive_limits().is_none();
    for forum in parts::forums_mut(model) {
        (forum.vrr_min_hz, forum.vrr_max_hz) =
            (forum.vrr_min_hz.map(|_| 0), forum.vrr_max_hz.map(|_| 0));
        forum.timing_features.iter_mut().for_each(|flags| flags.switch(VRR_FLAGS, false));
        forum.qms_rates.iter_mut().for_each(|rates| rates.switch(&[QmsRate::Maximum], false));
    }
    parts::sections_mut(model).for_each(|it| it.data_blocks.retain(|entry| !is_vrr_entry(entry)));
}

fn compression(model: &mut Model) {
    for block in parts::blocks_mut(model) {
        match block {
            DataBlock::HdmiForum(forum) | DataBlock::HdmiSink(forum) => {
                let Some(dsc) = forum.dsc.as_mut().filter(|dsc| dsc.supported) else { continue };
                (dsc.supported, dsc.native_420, dsc.any_bits_per_pixel) = (false, false, false);
                clear(&mut dsc.deep_color);
                // The block keeps its length, so these get the code 0, which for chunks is 1 KiB.
                dsc.max_frl = dsc.max_frl.map(|_| Named::from_code(0));
                dsc.max_slices = dsc.max_slices.map(|_| Named::from_code(0));
                dsc.max_chunks_kib = dsc.max_chunks_kib.map(|_| 1);
            }
            DataBlock::TypeVii(it) => it.dsc_pass_through = false,
            _ => {}
        }
    }
    for block in parts::displayid_blocks_mut(model) {
        match block {
            displayid::DataBlock::TypeVii(it) => it.dsc_pass_through = false,
            displayid::DataBlock::TypeViiRevision2(it) => it.dsc_pass_through = false,
            displayid::DataBlock::Vesa(it) => {
                it.dsc_bits_per_pixel = it.dsc_bits_per_pixel.map(|_| 0.0)
            }
            _ => {}
        }
    }
}
