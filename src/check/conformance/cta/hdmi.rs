//! The HDMI vendor-specific block, and what HDMI asks of the rest of the EDID.

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, rules};
use crate::edid::cta::{Formats3d, Hdmi, Latency, MAX_HDMI_1_CLOCK_MHZ, Structure3d};
use crate::edid::extension::Extension;
use crate::edid::field::Named;
use crate::edid::{ListedMode, Origin};
use crate::text::listed;
use crate::timing;

rules! {
    /// HDMI requires EDID 1.3, and gives some bits of the base block a meaning that 1.4 changed.
    /// Most sources cope with 1.4.
    NEEDS_EDID_1_3: Warning = "hdmi-needs-edid-1-3";
    /// HDMI requires the first extension, after any block map, to be a CTA-861 block. Older sources
    /// read no further, and treat the display as DVI.
    CTA_NOT_FIRST: Warning = "hdmi-cta-not-first";
    /// A physical address is a path from the television down, so no port follows a zero. CEC
    /// cannot route to any other address.
    ADDRESS_INVALID: Warning = "hdmi-address-invalid";
    /// The HDMI block states a TMDS clock above 340 MHz. State 340 at most here, and the higher
    /// rate in the HDMI Forum block.
    CLOCK_ABOVE_340: Warning = "hdmi-clock-above-340";
    /// The EDID offers a mode that is faster than its own TMDS limit, so sources drop the mode.
    /// Raise the limit, or offer the mode as YCbCr 4:2:0 only.
    MODE_ABOVE_LIMIT: Warning = "hdmi-mode-above-tmds-limit";
    /// A latency is above 500 ms, the maximum that HDMI defines.
    LATENCY_INVALID: Warning = "hdmi-latency-invalid";
    /// The audio comes out more than 20 ms after the picture, which a source cannot make up for.
    AUDIO_LATE: Note = "hdmi-audio-late";
    /// The HDMI block lists an HDMI VIC other than 1 to 4. Sources skip it.
    VIC_UNKNOWN: Warning = "hdmi-vic-unknown";
    /// A 4K format is offered as an HDMI VIC, and not by its CTA-861 VIC, which HDMI 2 requires
    /// too. Add the VIC to a video block.
    VIC_UNPAIRED: Warning = "hdmi-vic-without-cta-vic";
    /// A 3D entry of the HDMI block has a reserved structure code.
    STRUCTURE_UNKNOWN: Warning = "hdmi-3d-structure-unknown";
    /// A 3D entry of the HDMI block has a reserved code for the subsampling of side by side.
    SUBSAMPLING_UNKNOWN: Warning = "hdmi-3d-subsampling-unknown";
    /// The 3D formats of the HDMI block refer to an entry past the end of the video blocks.
    INDEX_PAST_END: Warning = "hdmi-3d-index-past-end";
}

const MAX_LATENCY_MS: u16 = 500;
const MAX_AUDIO_LAG_MS: u16 = 20;

pub(super) fn check(survey: &Survey, modes: &[ListedMode], findings: &mut Findings) {
    let Some(hdmi) = survey.hdmi() else { return };
    check_surroundings(survey, findings);
    check_address(hdmi, findings);
    check_clock(hdmi, survey, modes, findings);
    for latency in [&hdmi.latency, &hdmi.interlaced_latency].into_iter().flatten() {
        check_latency(latency, findings);
    }
    check_vics(hdmi, survey, findings);
    if let Some(formats) = hdmi.video.as_ref().and_then(|video| video.formats_3d.as_ref()) {
        check_3d(formats, survey.video_codes.len(), findings);
    }
}

fn check_surroundings(survey: &Survey, findings: &mut Findings) {
    let revision = &survey.base.revision;
    if *revision != 3 {
        let message = format!("the EDID has an HDMI block and revision {revision}; expected 3");
        findings.report(NEEDS_EDID_1_3, revision, message);
    }
    let first = survey.extensions.iter().find(|it| !matches!(it.content, Extension::BlockMap(_)));
    if let Some(first) = first.filter(|first| first.as_cta().is_none()) {
        let message = format!("the first extension is a {}; expected CTA-861", first.label());
        findings.report(CTA_NOT_FIRST, first, message);
    }
}

fn check_address(hdmi: &Hdmi, findings: &mut Findings) {
    let address = &hdmi.physical_address;
    if address.ports().windows(2).any(|pair| pair[0] == 0 && pair[1] != 0) {
        let message = format!("the physical address {address} has a port after a zero");
        findings.report(ADDRESS_INVALID, address, message);
    }
}

fn check_clock(hdmi: &Hdmi, survey: &Survey, modes: &[ListedMode], findings: &mut Findings) {
    if let Some(mhz) = hdmi.tmds_limit_mhz().filter(|mhz| *mhz > MAX_HDMI_1_CLOCK_MHZ) {
        let message =
            format!("the TMDS limit is {mhz} MHz; expected {MAX_HDMI_1_CLOCK_MHZ} at most");
        findings.report(CLOCK_ABOVE_340, &hdmi.max_tmds_clock_mhz, message);
    }
    let forum = blocks_of!(survey, HdmiForum | HdmiSink).next();
    // FRL has no TMDS clock.
    if forum.is_some_and(|forum| forum.max_frl.code() > 0) {
        return;
    }
    let limit_mhz = hdmi.tmds_limit_mhz().max(forum.and_then(|forum| forum.max_tmds_rate_mhz));
    let tmds_khz = |listed: &ListedMode| match listed.origin {
        Origin::Vic420(_) => listed.mode.pixel_clock_khz / 2,
        _ => listed.mode.pixel_clock_khz,
    };
    if let Some(limit_mhz) = limit_mhz
        && let Some(fastest) = modes.iter().max_by_key(|listed| tmds_khz(listed))
        && tmds_khz(fastest) > u32::from(limit_mhz) * 1000
    {
        let (origin, mode, mhz) =
            (fastest.origin, fastest.mode, f64::from(tmds_khz(fastest)) / 1e3);
        let message =
            format!("{origin} ({mode}) needs {mhz} MHz, and the TMDS limit is {limit_mhz} MHz");
        findings.report_ref(MODE_ABOVE_LIMIT, Some(fastest.entry), message);
    }
}

fn check_latency(latency: &Latency, findings: &mut Findings) {
    match (latency.video_ms, latency.audio_ms) {
        (video, audio) if video.max(audio) > Some(MAX_LATENCY_MS) => {
            let longest = video.max(audio).unwrap_or_default();
            let message = format!("a latency is {longest} ms; expected {MAX_LATENCY_MS} at most");
            findings.report(LATENCY_INVALID, latency, message);
        }
        (Some(video), Some(audio)) if audio > video + MAX_AUDIO_LAG_MS => {
            let message = format!("the audio takes {audio} ms, and the video {video} ms");
            findings.report(AUDIO_LATE, &latency.audio_ms, message);
        }
        _ => {}
    }
}

fn check_vics(hdmi: &Hdmi, survey: &Survey, findings: &mut Findings) {
    let codes = hdmi.hdmi_vics();
    if let Some(code) = codes.iter().find(|code| timing::vic_of_hdmi_vic(**code).is_none()) {
        findings.report(VIC_UNKNOWN, code, format!("HDMI VIC {code} is reserved; expected 1 to 4"));
    }
    let lacking = |code: &u8| timing::vic_of_hdmi_vic(*code).filter(|vic| !survey.lists(*vic));
    if let Some(first) = codes.iter().find(|code| lacking(code).is_some()) {
        let vics = listed(codes.iter().filter_map(lacking));
        let message = format!("the HDMI VICs call for VIC {vics}, which no video block lists");
        findings.report(VIC_UNPAIRED, first, message);
    }
}

fn check_3d(formats: &Formats3d, video_count: usize, findings: &mut Findings) {
    let entries = formats.entries();
    // Quincunx has a bit in the mask, but in an entry it is a kind of subsampling.
    let is_reserved = |it| matches!(it, Structure3d::Other(_) | Structure3d::SideBySideQuincunx);
    if let Some(entry) = entries.iter().find(|entry| is_reserved(entry.structure)) {
        let message = format!("3D structure {} is reserved", entry.structure.code());
        findings.report(STRUCTURE_UNKNOWN, &entry.structure, message);
    }
    let halved = entries.iter().filter(|entry| entry.structure == Structure3d::SideBySideHalf);
    let mut subsamplings = halved.filter_map(|entry| entry.subsampling.as_ref());
    if let Some(unknown) = subsamplings.find(|subsampling| subsampling.name().is_none()) {
        let message = format!("3D subsampling {} is reserved", unknown.code());
        findings.report(SUBSAMPLING_UNKNOWN, unknown, message);
    }
    if let Some(last) = formats.last_video_index().filter(|last| usize::from(*last) >= video_count)
    {
        let message = format!(
            "a 3D format is for entry {last}, counting from 0, and the video blocks hold {video_count}"
        );
        findings.report(INDEX_PAST_END, formats, message);
    }
}
