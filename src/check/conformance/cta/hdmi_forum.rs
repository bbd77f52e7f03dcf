//! The HDMI Forum's blocks: link rates, variable refresh, and the override of the block count.

use super::survey::{Survey, blocks_of};
use crate::check::{Findings, rules};
use crate::edid::cta::{DataBlock, FixedRateLink, HdmiForum, MAX_HDMI_1_CLOCK_MHZ, TimingFeature};
use crate::edid::field::Named;
use crate::timing;

rules! {
    /// The HDMI Forum block, or the sink capability block, must come right after the HDMI block,
    /// and only one of the two may be there. Some sources look nowhere else.
    MISPLACED: Warning = "hdmi-forum-block-misplaced";
    /// The TMDS rate of the HDMI Forum block is for rates above 340 MHz, up to 600. For a slower
    /// display leave it out.
    RATE_INVALID: Warning = "hdmi-forum-rate-invalid";
    /// The HDMI Forum block states a lower TMDS rate than the HDMI block, which it is to extend.
    RATE_BELOW_HDMI: Warning = "hdmi-forum-rate-below-hdmi";
    /// The code of the FRL (fixed rate link) rate is reserved.
    FRL_UNKNOWN: Warning = "hdmi-frl-unknown";
    /// A display with FRL (fixed rate link) must take TMDS too: 300 MHz with the slowest link, and
    /// 600 MHz with any other.
    FRL_WITHOUT_TMDS: Warning = "hdmi-frl-without-tmds";
    /// The flag uhd_vic must be set when a 4K format is offered both as an HDMI VIC and as a
    /// CTA-861 VIC, and only then. It tells a source that it may send the CTA-861 VIC.
    UHD_VIC_WRONG: Note = "hdmi-uhd-vic-flag-wrong";
    /// HDMI's variable refresh (VRR) must start at 48 Hz or below, and end at 100 Hz or above unless it
    /// ends at the mode's own rate, which a maximum rate of 0 says.
    VRR_RANGE_INVALID: Warning = "hdmi-vrr-range-invalid";
    /// CinemaVRR was withdrawn in favour of quick media switching. Clear its flag.
    CINEMA_VRR: Note = "hdmi-cinema-vrr-obsolete";
    /// The override of the extension count (HF-EEODB) must be the first data block of block 1.
    /// Anywhere else sources ignore it, and the blocks that it announces.
    OVERRIDE_MISPLACED: Warning = "hdmi-override-misplaced";
    /// With an override of the extension count (HF-EEODB), the base block must declare exactly one
    /// extension, for the sake of sources that read no more than two blocks.
    OVERRIDE_BASE_COUNT: Warning = "hdmi-override-base-count-wrong";
}

const MAX_TMDS_RATE_MHZ: u16 = 600;
const SLOWEST_FRL_TMDS_MHZ: u16 = 300;
const MAX_VRR_START_HZ: u8 = 48;
const MIN_VRR_END_HZ: u16 = 100;

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    check_places(survey, findings);
    for forum in blocks_of!(survey, HdmiForum | HdmiSink) {
        check_tmds(forum, survey, findings);
        check_frl(forum, findings);
        check_uhd_vic(forum, survey, findings);
        check_vrr(forum, findings);
    }
}

fn check_places(survey: &Survey, findings: &mut Findings) {
    let mut previous = None;
    for &block in &survey.blocks {
        match (&block.content, previous) {
            (DataBlock::HdmiForum(_) | DataBlock::HdmiSink(_), Some(&DataBlock::Hdmi(_))) => {}
            (DataBlock::HdmiForum(_) | DataBlock::HdmiSink(_), _) => {
                let message =
                    format!("the data block \"{}\" does not follow the HDMI block", block.label());
                findings.report(MISPLACED, block, message);
            }
            (DataBlock::ExtensionOverride(_), _) => check_override(block, survey, findings),
            _ => {}
        }
        previous = Some(&block.content);
    }
}

fn check_override(block: &DataBlock, survey: &Survey, findings: &mut Findings) {
    let block_1 = survey.extensions.first().and_then(|extension| extension.as_cta());
    let first = block_1.and_then(|cta| cta.data_blocks().first());
    let declared = &survey.base.declared_extensions;
    let base_count = declared.map_or(survey.extensions.len(), usize::from);
    if !first.is_some_and(|first| std::ptr::eq(&first.content, block)) {
        let message = "the extension override is not the first data block of block 1";
        findings.report(OVERRIDE_MISPLACED, block, message);
    } else if base_count != 1 {
        let message = format!("the base block declares {base_count} extensions; expected 1");
        findings.report(OVERRIDE_BASE_COUNT, declared, message);
    }
}

fn check_tmds(forum: &HdmiForum, survey: &Survey, findings: &mut Findings) {
    let Some(mhz) = forum.max_tmds_rate_mhz else { return };
    if mhz <= MAX_HDMI_1_CLOCK_MHZ || mhz > MAX_TMDS_RATE_MHZ {
        let message = format!(
            "the TMDS rate is {mhz} MHz; expected above {MAX_HDMI_1_CLOCK_MHZ} and up to {MAX_TMDS_RATE_MHZ}, or none"
        );
        findings.report(RATE_INVALID, &forum.max_tmds_rate_mhz, message);
    }
    if let Some(older) = survey.hdmi().and_then(|hdmi| hdmi.tmds_limit_mhz()).filter(|it| *it > mhz)
    {
        let message = format!("the TMDS rate is {mhz} MHz here, and {older} MHz in the HDMI block");
        findings.report(RATE_BELOW_HDMI, &forum.max_tmds_rate_mhz, message);
    }
}

fn check_frl(forum: &HdmiForum, findings: &mut Findings) {
    let compressed = forum.dsc.as_ref().and_then(|dsc| dsc.max_frl.as_ref());
    for link in [&forum.max_frl].into_iter().chain(compressed).filter(|it| it.name().is_none()) {
        findings.report(FRL_UNKNOWN, link, format!("FRL {link} is reserved"));
    }
    let needed_mhz = match forum.max_frl {
        FixedRateLink::None | FixedRateLink::Other(_) => return,
        FixedRateLink::Lanes3At3 => SLOWEST_FRL_TMDS_MHZ,
        _ => MAX_TMDS_RATE_MHZ,
    };
    if forum.max_tmds_rate_mhz.unwrap_or(MAX_HDMI_1_CLOCK_MHZ) < needed_mhz {
        let message = format!("a link of {} calls for TMDS up to {needed_mhz} MHz", forum.max_frl);
        findings.report(FRL_WITHOUT_TMDS, &forum.max_tmds_rate_mhz, message);
    }
}

fn check_uhd_vic(forum: &HdmiForum, survey: &Survey, findings: &mut Findings) {
    let codes = survey.hdmi().map_or(&[][..], |hdmi| hdmi.hdmi_vics());
    let mut vics = codes.iter().filter_map(|code| timing::vic_of_hdmi_vic(*code));
    let message = match (forum.uhd_vic, vics.find(|vic| survey.lists(*vic))) {
        (false, Some(vic)) => format!("the flag is clear, yet VIC {vic} is also an HDMI VIC"),
        (true, None) => "the flag is set, yet no HDMI VIC is also listed as a VIC".into(),
        _ => return,
    };
    findings.report(UHD_VIC_WRONG, &forum.uhd_vic, message);
}

fn check_vrr(forum: &HdmiForum, findings: &mut Findings) {
    let (min, max) = (forum.vrr_min_hz.unwrap_or(0), forum.vrr_max_hz.unwrap_or(0));
    if min > MAX_VRR_START_HZ || (min == 0 && max > 0) {
        let message = format!("VRR starts at {min} Hz; expected 1 to {MAX_VRR_START_HZ}");
        findings.report(VRR_RANGE_INVALID, &forum.vrr_min_hz, message);
    } else if (1..MIN_VRR_END_HZ).contains(&max) {
        let message = format!("VRR ends at {max} Hz; expected {MIN_VRR_END_HZ} or more, or 0");
        findings.report(VRR_RANGE_INVALID, &forum.vrr_max_hz, message);
    }
    if forum.timing_features.is_some_and(|features| features.contains(TimingFeature::CinemaVrr)) {
        findings.report(CINEMA_VRR, &forum.timing_features, "CinemaVRR is set; expected clear");
    }
}
