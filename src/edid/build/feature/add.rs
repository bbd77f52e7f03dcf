//! Adding a feature with plain defaults, and the blocks that it needs.

use serde_json::json;

use super::kind::Feature;
use crate::edid::base::{
    ColorType, Descriptor, Established, Formula, Input, Interface, Screen, Week,
};
use crate::edid::build::parts::{self, described, has, only, switch};
use crate::edid::build::{EditError, Edited, range, room};
use crate::edid::cta::ColorSpace;
use crate::edid::extension::Extension;
use crate::edid::field::Set;
use crate::edid::{Model, Origin};
use crate::timing::{self, VGA_DMT};

pub(in crate::edid::build) fn add(edited: &mut Edited, feature: Feature) -> Result<(), EditError> {
    let defaults = match feature {
        Feature::Audio => audio,
        Feature::Hdr => hdr,
        Feature::Hdmi => hdmi,
        _ => {
            let reason = "it has no plain default; take it from a display with --copy".into();
            return Err(EditError::Feature { feature, reason });
        }
    };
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
    edited.change(|model| {
        room::raise_revision(model)?;
        if feature.needs_hdmi() && is_tmds(model) { hdmi(model) } else { Ok(()) }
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
    edited.change(|model| {
        room::check_growth(model)?;
        let is_native =
            parts::timing_modes(model).first().is_some_and(|it| parts::may_be_native(model, it));
        let scan = "always underscanned";
        let cta = json!({
            "type": "cta", "revision": room::CTA_REVISION,
            "features": { "underscan": true, "native_timings": u8::from(is_native) },
            "data_blocks": [{
                "type": "video_capability", "rgb_range_selectable": true,
                "preferred_scan": 0, "it_scan": scan, "ce_scan": scan,
            }],
        });
        // HDMI sources look for it in the first extension.
        let maps = model.extensions.iter().take_while(|it| matches!(***it, Extension::BlockMap(_)));
        model.extensions.insert(maps.count(), described(cta)?);
        let vga: Established = described("640x480@60".into())?;
        switch(&mut model.base.content.established_timings, &[vga], true);
        Ok(())
    })?;
    if let Some(vga) = timing::dmt(VGA_DMT).filter(|_| !has_vga) {
        range::widen(edited, &vga)?;
    }
    Ok(())
}

fn audio(model: &mut Model) -> Result<(), EditError> {
    parts::features_mut(model).for_each(|it| it.basic_audio = true);
    if !has!(model, Audio) {
        let stereo = json!({
            "type": "lpcm", "max_channels": 2,
            "sample_rates": ["32 kHz", "44.1 kHz", "48 kHz"],
            "sample_sizes": ["16 bits", "20 bits", "24 bits"],
        });
        room::add_described(model, json!({ "type": "audio", "formats": [stereo] }))?;
        if !has!(model, Speakers) {
            let front =
                json!({ "type": "speaker_allocation", "speakers": ["front left and right"] });
            room::add_described(model, front)?;
        }
    }
    Ok(())
}

/// HDR10 and HLG. The luminance is left unstated, since nothing is known of it.
fn hdr(model: &mut Model) -> Result<(), EditError> {
    use crate::edid::cta::{StaticMetadata, TransferFunction::*};
    if !has!(model, HdrStatic) {
        room::add_described(model, json!({ "type": "hdr_static" }))?;
    }
    for hdr in only!(parts::blocks_mut(model), HdrStatic) {
        if !hdr.transfer_functions.contains(Pq) {
            switch(&mut hdr.transfer_functions, &[Sdr, Pq, Hlg], true);
            switch(&mut hdr.metadata, &[StaticMetadata::Type1], true);
        }
    }
    offer_color_spaces(model, [ColorSpace::Bt2020Rgb, ColorSpace::Bt2020Ycc].into_iter().collect())
}

/// Adds those of `spaces` that suit the display's encodings.
pub(super) fn offer_color_spaces(
    model: &mut Model,
    mut spaces: Set<ColorSpace>,
) -> Result<(), EditError> {
    if !model.ctas().flat_map(|cta| &cta.features).any(|it| it.ycbcr_444 || it.ycbcr_422) {
        switch(&mut spaces, super::remove::YCBCR_SPACES, false);
    }
    if !spaces.is_empty() && !has!(model, Colorimetry) {
        room::add_described(model, json!({ "type": "colorimetry" }))?;
    }
    for block in only!(parts::blocks_mut(model), Colorimetry) {
        block.color_spaces = block.color_spaces.iter().chain(spaces.iter()).collect();
    }
    Ok(())
}

/// The link rates follow once all the modes are in.
fn hdmi(model: &mut Model) -> Result<(), EditError> {
    if has!(model, Hdmi) {
        return Ok(());
    }
    let bits = match &*model.base.input {
        Input::Digital(input) => input.bits_per_color.unwrap_or(0),
        Input::Analog(_) => 0,
    };
    let depths = [10, 12].into_iter().filter(|depth| *depth <= bits);
    let depths: Vec<_> = depths.map(|depth| format!("{depth} bits a colour")).collect();
    let block = json!({ "type": "hdmi", "physical_address": "1.0.0.0", "features": depths });
    room::add_described(model, block)?;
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
pub(super) fn lower_to_1_3(model: &mut Model) -> Result<(), EditError> {
    if !model.base.is_1_4() || !suits_1_3(model) {
        return Ok(());
    }
    let base = &mut model.base.content;
    base.revision = 3;
    base.input = described(json!({ "type": "digital", "dfp_compatible": false }))?;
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
    Ok(())
}
