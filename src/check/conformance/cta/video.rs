//! The lists of video formats.

use std::collections::BTreeSet;

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, Rule, rules};
use crate::edid::cta::{VideoCode, VideoFormat, Ycbcr420Map};
use crate::edid::{ListedMode, Origin};
use crate::text::listed;
use crate::timing::{self, VGA_DMT};

rules! {
    /// Every CTA-861 display must take 640x480 at 60 Hz, the mode that sources fall back on. Set
    /// its bit in the established timings, or list VIC 1.
    VGA_MISSING: Warning = "cta-640x480-missing";
    /// A video block lists a code that CTA-861 gives to no format. Sources skip it.
    VIC_UNKNOWN: Warning = "vic-unknown";
    /// A VIC is listed more than once. Remove the repeat, and mind that the 4:2:0 map and the 3D
    /// formats count entries.
    VIC_REPEATED: Note = "vic-repeated";
    /// A VIC is listed as YCbCr 4:2:0 only, and in a video block too. If the display takes it in
    /// both ways, mark it in the 4:2:0 capability map instead.
    YCBCR_420_CONTRADICTED: Warning = "ycbcr-420-only-contradicted";
    /// The YCbCr 4:2:0 capability map marks no format. Remove the block.
    MAP_EMPTY: Note = "ycbcr-420-map-empty";
    /// The YCbCr 4:2:0 capability map marks an entry past the end of the video blocks. It was
    /// likely made for another list, so its other marks may be wrong too.
    MAP_PAST_END: Warning = "ycbcr-420-map-past-end";
    /// A video format block names a resolution that CTA-861 does not define.
    RID_UNKNOWN: Warning = "rid-unknown";
    /// A video format block offers a size and rate that have a VIC. Such a format must be offered
    /// by its VIC, whose timing differs.
    RID_HAS_VIC: Warning = "rid-format-has-vic";
}

const VGA_VIC: u8 = 1;
/// Makers fill spare entries with these, and sources skip them.
const FILLER_CODES: [u8; 2] = [0, 128];

pub(super) fn check(survey: &Survey, modes: &[ListedMode], findings: &mut Findings) {
    let has_vga = survey.lists(VGA_VIC) || modes.iter().any(|it| it.origin == Origin::Dmt(VGA_DMT));
    if !has_vga && survey.first_cta().is_some() {
        let message = "640x480 at 60 Hz is neither an established timing nor listed as VIC 1";
        findings.report(VGA_MISSING, &survey.base.established_timings, message);
    }
    let only_420: Vec<_> =
        blocks_of!(survey, Ycbcr420Video).flat_map(|video| &video.formats).collect();
    check_codes(&survey.video_codes, findings);
    check_codes(&only_420, findings);
    let contradicted = only_420.iter().copied().filter(|code| survey.lists(code.vic));
    let defect = "listed both as YCbCr 4:2:0 only and in a video block";
    report_codes(YCBCR_420_CONTRADICTED, contradicted, defect, findings);
    blocks_of!(survey, Ycbcr420Map).for_each(|map| check_map(map, survey, findings));
    for format in blocks_of!(survey, VideoFormats).flat_map(|block| &block.formats) {
        check_format(format, findings);
    }
}

fn check_codes(codes: &[&VideoCode], findings: &mut Findings) {
    let unknown = codes.iter().copied().filter(|code| timing::vic(code.vic).is_none());
    report_codes(VIC_UNKNOWN, unknown, "not defined by CTA-861", findings);
    let mut is_seen = [false; 256];
    let repeats = codes
        .iter()
        .copied()
        .filter(|code| std::mem::replace(&mut is_seen[usize::from(code.vic)], true));
    report_codes(VIC_REPEATED, repeats, "listed more than once", findings);
}

/// One finding, at the first of `codes`, for all of them.
fn report_codes<'a>(
    rule: &Rule,
    codes: impl Iterator<Item = &'a VideoCode>,
    defect: &str,
    findings: &mut Findings,
) {
    let mut codes = codes.filter(|code| !FILLER_CODES.contains(&code.vic)).peekable();
    let Some(&first) = codes.peek() else { return };
    let vics: BTreeSet<_> = codes.map(|code| code.vic).collect();
    let (noun, verb) = if vics.len() == 1 { ("VIC", "is") } else { ("VICs", "are") };
    findings.report(rule, first, format!("{noun} {} {verb} {defect}", listed(vics)));
}

fn check_map(map: &Ycbcr420Map, survey: &Survey, findings: &mut Findings) {
    let count = survey.video_codes.len();
    match map.video_indexes.last() {
        None => {
            let message = "the YCbCr 4:2:0 capability map has no bit set";
            findings.report(MAP_EMPTY, &map.video_indexes, message);
        }
        Some(last) if usize::from(*last) >= count => {
            let message = format!(
                "the 4:2:0 map marks entry {last}, counting from 0, and the video blocks hold {count}"
            );
            findings.report(MAP_PAST_END, &map.video_indexes, message);
        }
        Some(_) => {}
    }
}

fn check_format(format: &VideoFormat, findings: &mut Findings) {
    let Some((width, height)) = format.size() else {
        let message = format!("RID {} is reserved; expected 1 to 28", format.rid);
        return findings.report(RID_UNKNOWN, &format.rid, message);
    };
    let has_vic = |hz: &u16| {
        (1..=u8::MAX).filter_map(timing::vic).any(|mode| {
            (mode.h.active, mode.v.active, mode.interlaced) == (width.into(), height.into(), false)
                && mode.refresh_hz().map(f64::round) == Some(f64::from(*hz))
        })
    };
    let rates = listed(format.rates_hz().filter(has_vic));
    if !rates.is_empty() {
        let message = format!("{width}x{height} at {rates} Hz has a VIC, and is offered by RID");
        findings.report(RID_HAS_VIC, format, message);
    }
}
