//! Adding a feature with plain defaults, and the blocks that it needs.

use super::kind::Feature;
use super::lift;
use crate::edid::base::{
    ColorType, Descriptor, DigitalInput, Formula, Input, Interface, Screen, Week,
};
use crate::edid::build::parts::{self, has, only};
use crate::edid::build::{EditError, Edited, NO_DEFAULT, range, room};
use crate::edid::cta::*;
use crate::edid::extension::Extension;
use crate::edid::field::Set;
use crate::edid::{Model, Origin};
use crate::timing::{self, VGA_DMT};

pub(in crate::edid::build) fn add(edited: &mut Edited, feature: Feature) -> Result<(), EditError> {
    let defaults = match feature {
        Feature::Audio => audio,
        Feature::Hdr => hdr,
        Feature::Hdmi => hdmi,
        _ => return Err(EditError::Feature { feature, reason: NO_DEFAULT.into() }),
    };
    if feature == Feature::Hdr && lift::is_only_in_displayid(&edited.edid) {
        return lift::hdr(edited);
    }
    prepare(edited, feature)?;
    edited.change(defaults)
}

/// Adds a CTA-861 block, and HDMI's where a source would otherwise send DVI.
pub(super) fn prepare(edited: &mut Edited, feature: Feature) -> Result<(), EditError> {
    let model = edited.edid.model();
    if matches!(*model.base.input, Input::Analog(_)) && !has!(model, Hdmi) {
        return Err(EditError::Feature { feature, reason: "the input is analog".into() });
    }
    if model.ctas().count() == 0 {
        add_cta(edited)?;
    }
    edited.try_change(|model| {
        room::raise_revision(model)?;
        if feature.needs_hdmi() && is_tmds(model) {
            hdmi(model);
        }
        Ok(())
    })
}

/// Whether the link is DVI or HDMI. Before EDID 1.4 every digital link was; from then on an
/// undefined interface is often an eDP panel's.
fn is_tmds(model: &Model) -> bool {
    use Interface::{Dvi, HdmiA, HdmiB};
    matches!(&*model.base.input, Input::Digital(it) if matches!(it.interface, None | Some(Dvi | HdmiA | HdmiB)))
}

/// With what CTA-861 requires: 640x480, and a block that lets the source choose the RGB range.
fn add_cta(edited: &mut Edited) -> Result<(), EditError> {
    let has_vga = edited.edid.modes().iter().any(|listed| listed.origin == Origin::Dmt(VGA_DMT));
    edited.try_change(|model| {
        room::check_growth(model)?;
        let is_native =
            parts::timing_modes(model).first().is_some_and(|it| parts::may_be_native(model, it));
        let capability = VideoCapability {
            ycbcr_range_selectable: false,
            rgb_range_selectable: true,
            preferred_scan: Scan::Unstated,
            it_scan: ScanSupport::Under,
            ce_scan: ScanSupport::Under,
        };
        let features =
            CtaFeatures { underscan: true, native_timings: is_native.into(), ..Default::default() };
        let cta = Cta {
            revision: room::CTA_REVISION,
            features: Some(features),
            data_blocks: Some(vec![DataBlock::VideoCapability(capability).into()]),
            ..Cta::default()
        };
        // HDMI sources look for it in the first extension.
        let maps = model.extensions.iter().take_while(|it| matches!(***it, Extension::BlockMap(_)));
        model.extensions.insert(maps.count(), Extension::Cta(cta).into());
        timing::dmt(VGA_DMT).inspect(|vga| model.base.content.established_timings.offer(vga, true));
        Ok(())
    })?;
    if let Some(vga) = timing::dmt(VGA_DMT).filter(|_| !has_vga) {
        range::widen(edited, &vga)?;
    }
    Ok(())
}

fn audio(model: &mut Model) {
    parts::features_mut(model).for_each(|it| it.basic_audio = true);
    if !has!(model, Audio) {
        use SampleRate::*;
        use SampleSize::*;
        let sample_rates = Set::from_iter([Khz32, Khz44, Khz48]);
        let sample_sizes = Set::from_iter([Bits16, Bits20, Bits24]);
        let stereo = AudioDescriptor::Lpcm(Lpcm { max_channels: 2, sample_rates, sample_sizes });
        room::add_block(model, DataBlock::Audio(Audio { formats: vec![stereo.into()] }));
        if !has!(model, Speakers) {
            let speakers = Set::from_iter([SpeakerGroup::Front]);
            room::add_block(model, DataBlock::Speakers(SpeakerAllocation { speakers }));
        }
    }
}

/// HDR10 and HLG. The luminance is left unstated, since nothing is known of it.
fn hdr(model: &mut Model) {
    use TransferFunction::{Hlg, Pq, Sdr};
    lift::into_cta(model, DataBlock::HdrStatic(HdrStatic::default()));
    for hdr in only!(parts::blocks_mut(model), HdrStatic) {
        if !hdr.transfer_functions.contains(Pq) {
            hdr.transfer_functions.switch(&[Sdr, Pq, Hlg], true);
            hdr.metadata.switch(&[StaticMetadata::Type1], true);
        }
    }
    offer_color_spaces(model, [ColorSpace::Bt2020Rgb, ColorSpace::Bt2020Ycc].into_iter().collect())
}

/// Adds those of `spaces` that suit the display's encodings.
pub(super) fn offer_color_spaces(model: &mut Model, mut spaces: Set<ColorSpace>) {
    if !model.ctas().flat_map(|cta| &cta.features).any(|it| it.ycbcr_444 || it.ycbcr_422) {
        spaces.switch(super::remove::YCBCR_SPACES, false);
    }
    if !spaces.is_empty() {
        lift::into_cta(model, DataBlock::Colorimetry(Colorimetry::default()));
    }
    // The first is that of a CTA-861 extension.
    for block in only!(parts::blocks_mut(model), Colorimetry).take(1) {
        block.color_spaces = block.color_spaces.iter().chain(spaces.iter()).collect();
    }
}

/// The link rates follow once all the modes are in.
fn hdmi(model: &mut Model) {
    if has!(model, Hdmi) {
        return;
    }
    let bits = match &*model.base.input {
        Input::Digital(input) => input.bits_per_color.unwrap_or(0),
        Input::Analog(_) => 0,
    };
    let depths = [(10, HdmiFeature::DeepColor30), (12, HdmiFeature::DeepColor36)];
    let features = depths.into_iter().filter(|(depth, _)| *depth <= bits).map(|(_, flag)| flag);
    room::add_block(
        model,
        DataBlock::Hdmi(Hdmi { features: Some(features.collect()), ..Hdmi::default() }),
    );
    lower_to_1_3(model)
}

/// Whether EDID 1.3 can say all that `model` does, and `model` has all that 1.3 demands.
fn suits_1_3(model: &Model) -> bool {
    let base = &model.base;
    let has_name = base.descriptors().any(|it| matches!(it, Descriptor::Name(_)));
    let has_plain_limits = base.range_limits().is_some_and(|it| {
        it.max_refresh_hz.max(it.max_line_rate_khz) <= u8::MAX.into()
            && !matches!(it.formula, Formula::Cvt(_))
    });
    let is_newer =
        |it: &Descriptor| matches!(it, Descriptor::CvtCodes(_) | Descriptor::EstablishedIii(_));
    let needs_1_4 = model.extensions.len() > 1
        || model.adaptive_limits().is_some()
        || base.descriptors().any(is_newer)
        || !matches!(base.screen, Screen::Size(_));
    has_name && has_plain_limits && !needs_1_4
}

/// HDMI requires EDID 1.3. An EDID that 1.3 cannot express stays 1.4, which most sources take.
pub(super) fn lower_to_1_3(model: &mut Model) {
    if !model.base.is_1_4() || !suits_1_3(model) {
        return;
    }
    let base = &mut model.base.content;
    base.revision = 3;
    base.input =
        Input::Digital(DigitalInput { dfp_compatible: Some(false), ..Default::default() }).into();
    // Both came with 1.4.
    if matches!(base.week, Week::ModelYear | Week::Other(54)) {
        base.week = Week::Unspecified;
    }
    let features = &mut base.features;
    (features.color_encodings, features.color_type) = (None, Some(ColorType::Rgb));
    (features.preferred_timing, features.continuous_frequency) = (true, false);
    for descriptor in &mut base.descriptors {
        if let Descriptor::RangeLimits(limits) = &mut descriptor.content
            && let Formula::LimitsOnly(padding) = &limits.formula
        {
            limits.formula = Formula::DefaultGtf(padding.clone());
        }
    }
}
