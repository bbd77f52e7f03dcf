//! Quantization range, overscan, colorimetry and HDR.

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, rules};
use crate::edid::cta::{ColorSpace, CtaFeatures, HdrStatic, ScanSupport, VideoCapability};
use crate::edid::field::Named;

rules! {
    /// There is no video capability block, so a source cannot say whether it sends full-range or
    /// limited-range RGB, and a wrong guess gives grey blacks or crushed shadows. CTA-861-H
    /// requires the block of new designs. Add it, with rgb_range_selectable set, to a CTA-861
    /// block of revision 3.
    CAPABILITY_MISSING: Warning = "video-capability-missing";
    /// The display does not let a source say whether it sends full-range or limited-range RGB.
    /// CTA-861-H requires that of new designs. Set rgb_range_selectable, if the display obeys it.
    RGB_RANGE_FIXED: Warning = "rgb-range-not-selectable";
    /// The display takes YCbCr, and does not let a source choose its range. Little goes wrong,
    /// since YCbCr is nearly always limited-range.
    YCBCR_RANGE_FIXED: Note = "ycbcr-range-not-selectable";
    /// The CTA-861 header and the video capability block disagree on whether computer formats are
    /// overscanned. Make them agree.
    UNDERSCAN_CONTRADICTED: Warning = "underscan-contradicted";
    /// The display overscans computer formats by default, which cuts off the edges of a desktop.
    /// If it does not, set underscan in the CTA-861 header.
    IT_OVERSCANNED: Note = "it-formats-overscanned";
    /// The primaries are not those of sRGB, and no colorimetry block offers sRGB, so a source
    /// cannot say which of the two it sends. Add sRGB to color_spaces, if the display obeys it.
    SRGB_NOT_OFFERED: Note = "colorimetry-lacks-srgb";
    /// The HDR block sets the bit of a transfer function that CTA-861 does not define.
    TRANSFER_UNKNOWN: Warning = "hdr-transfer-function-unknown";
    /// The HDR block asks for a frame average above its own peak luminance. Sources may map tones
    /// by either.
    AVERAGE_ABOVE_PEAK: Note = "hdr-average-above-peak";
}

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    let Some(first) = survey.first_cta() else { return };
    let capability = blocks_of!(survey, VideoCapability).next();
    match capability {
        None => {
            let message = "no video capability block lets a source choose the RGB range";
            findings.report(CAPABILITY_MISSING, &first.revision, message);
        }
        Some(capability) if !capability.rgb_range_selectable => {
            let message = "the RGB quantization range is not selectable";
            findings.report(RGB_RANGE_FIXED, &capability.rgb_range_selectable, message);
        }
        Some(_) => {}
    }
    if let Some(features) = survey.features() {
        check_against_header(capability, features, findings);
    }
    if let Some(colorimetry) = blocks_of!(survey, Colorimetry).next()
        && !survey.base.features.srgb_default
        && !colorimetry.color_spaces.contains(ColorSpace::Srgb)
    {
        let message = "sRGB is neither the display's default nor among its colour spaces";
        findings.report(SRGB_NOT_OFFERED, &colorimetry.color_spaces, message);
    }
    blocks_of!(survey, HdrStatic).for_each(|hdr| check_hdr(hdr, findings));
}

fn check_against_header(
    capability: Option<&VideoCapability>,
    features: &CtaFeatures,
    findings: &mut Findings,
) {
    match (capability.map(|capability| &capability.it_scan), features.underscan) {
        (Some(scan @ ScanSupport::Over), true) | (Some(scan @ ScanSupport::Under), false) => {
            let default = if features.underscan { "underscanned" } else { "overscanned" };
            let message = format!("IT formats are {scan} here, and {default} by the header");
            findings.report(UNDERSCAN_CONTRADICTED, scan, message);
        }
        (_, false) => {
            let message = "IT formats are overscanned by default; expected underscan";
            findings.report(IT_OVERSCANNED, &features.underscan, message);
        }
        (_, true) => {}
    }
    if let Some(capability) = capability.filter(|capability| !capability.ycbcr_range_selectable)
        && (features.ycbcr_444 || features.ycbcr_422)
    {
        let message = "the display takes YCbCr, and its quantization range is not selectable";
        findings.report(YCBCR_RANGE_FIXED, &capability.ycbcr_range_selectable, message);
    }
}

fn check_hdr(hdr: &HdrStatic, findings: &mut Findings) {
    if let Some(unknown) = hdr.transfer_functions.iter().find(|curve| curve.name().is_none()) {
        let message = format!("transfer function {} is reserved; expected 0 to 3", unknown.code());
        findings.report(TRANSFER_UNKNOWN, &hdr.transfer_functions, message);
    }
    if let Some((peak, average)) = hdr.max_luminance_nits.zip(hdr.max_frame_average_nits)
        && peak > 0.0
        && average > peak
    {
        let message = format!("the frame average is {average} cd/m2, and the peak only {peak}");
        findings.report(AVERAGE_ABOVE_PEAK, &hdr.max_frame_average_nits, message);
    }
}
