//! What holds for every kind of data block: its length, its reserved bits, and how many there are.

use std::mem::discriminant;

use super::survey::Survey;
use crate::check::{Findings, rules};
use crate::edid::cta::{self, DataBlock, announces_hdmi_part};
use crate::edid::field::Slot;
use crate::text::{counted, spaced_hex};

rules! {
    /// A CTA-861 data block ends before the fields that its kind must have, so sources ignore it
    /// or read into the next. Complete it, or remove it.
    TOO_SHORT: Warning = "cta-block-too-short";
    /// The HDMI block has the flag for its latency or video fields, and not all of the fields. Some
    /// sources take the next data block for them, and find 3D formats there. Clear the flag, or
    /// lower the count of HDMI VICs.
    HDMI_PART_MISSING: Warning = "hdmi-part-missing";
    /// A CTA-861 data block that is a list has no entries. Remove it.
    EMPTY: Warning = "cta-block-empty";
    /// The length of a CTA-861 data block is not one that its kind can have: a list ends in part
    /// of an entry, or a block of fixed length goes on.
    LENGTH_WRONG: Warning = "cta-block-length-wrong";
    /// A CTA-861 data block has a reserved tag. Sources skip it. Zeros between the last data block
    /// and the timings read as such blocks.
    UNKNOWN: Note = "cta-block-unknown";
    /// An EDID may hold only one data block of this kind, and sources differ on which of several
    /// they use. Merge them.
    REPEATED: Warning = "cta-block-repeated";
    /// A CTA-861 data block sets bits that are reserved, or that belong to a part which it lacks.
    /// Clear them.
    RESERVED_BITS: Note = "cta-block-reserved-bits";
    /// A vendor-specific data block has the OUI 00-00-00, which is no vendor's. Makers switch a
    /// block off this way; sources skip it.
    OUI_ZERO: Note = "cta-vendor-oui-zero";
}

pub(super) fn check(survey: &Survey, findings: &mut Findings) {
    for blocks in survey.collections() {
        for (index, &block) in blocks.iter().enumerate() {
            if let Some(kind) = block.cut_short_kind() {
                let message = format!("the data block \"{kind}\" is too short for its fields");
                findings.report(TOO_SHORT, block, message);
                continue;
            }
            check_identity(block, &blocks[..index], findings);
            check_length(block, findings);
            check_stray_bits(block, findings);
        }
    }
}

fn check_stray_bits(block: &Slot<DataBlock>, findings: &mut Findings) {
    use DataBlock::*;
    match &block.content {
        Hdmi(cta::Hdmi { video: Some(video), .. }) if video.declared_vics.is_some() => {
            let announced = counted(video.declared_vics.unwrap_or_default().into(), "HDMI VIC");
            let held = video.hdmi_vics.len();
            let message = format!("the HDMI block announces {announced}, and ends after {held}");
            findings.report(HDMI_PART_MISSING, &video.declared_vics, message);
        }
        _ if block.reserved.is_empty() => {}
        // Their makers do not publish which bits are reserved.
        FreeSync(_) | DolbyVision0(_) | DolbyVision1(_) | DolbyVision2(_) | DolbyAudio(_) => {}
        Hdmi(_) if announces_hdmi_part(&block.reserved) => {
            let message = "the HDMI block announces latency or video fields, and ends before them";
            findings.report(HDMI_PART_MISSING, &block.reserved, message);
        }
        _ => {
            let (kind, bits) = (block.label(), spaced_hex(&block.reserved));
            let message = format!("the data block \"{kind}\" has these stray bits: {bits}");
            findings.report(RESERVED_BITS, &block.reserved, message);
        }
    }
}

fn check_identity(block: &Slot<DataBlock>, earlier: &[&Slot<DataBlock>], findings: &mut Findings) {
    let is_same_kind = |other: &&Slot<DataBlock>| {
        discriminant(&other.content) == discriminant(&block.content)
            || (is_420_map(other) && is_420_map(block))
    };
    match &block.content {
        // A run of zeros is one mistake.
        DataBlock::Unknown(_) if earlier.last().is_some_and(is_same_kind) => {}
        DataBlock::Unknown(unknown) => {
            findings.report(UNKNOWN, block, format!("data block tag {} is reserved", unknown.tag));
        }
        DataBlock::UnknownExtended(unknown) => {
            let message = format!("extended tag 0x{:02X} is reserved", unknown.extended_tag);
            findings.report(UNKNOWN, block, message);
        }
        other if other.unknown_vendor().is_some_and(|oui| oui.0 == 0) => {
            findings.report(OUI_ZERO, block, "a vendor-specific block has the OUI 00-00-00");
        }
        other if is_unique(other) && earlier.iter().any(is_same_kind) => {
            let message =
                format!("the data block \"{}\" comes again; one is allowed", other.label());
            findings.report(REPEATED, block, message);
        }
        _ => {}
    }
}

fn check_length(block: &Slot<DataBlock>, findings: &mut Findings) {
    const TRANSFER_POINTS: [usize; 3] = [8, 16, 32];
    let (kind, surplus) = (block.label(), block.trailing.len());
    let entries = entry_count(block);
    if surplus > 0 && (entries.is_some() || matches!(**block, DataBlock::ExtensionOverride(_))) {
        let message =
            format!("the data block \"{kind}\" has {} left over", counted(surplus, "byte"));
        findings.report(LENGTH_WRONG, &block.trailing, message);
    } else if entries == Some(0) {
        findings.report(EMPTY, block, format!("the data block \"{kind}\" lists nothing"));
    } else if let DataBlock::VesaTransfer(transfer) = &block.content {
        // The first point has its own field, and the last is implied.
        let points = transfer.increments.len() + 2;
        if !TRANSFER_POINTS.contains(&points) {
            let message = format!("the transfer curve has {points} points; expected 8, 16 or 32");
            findings.report(LENGTH_WRONG, block, message);
        }
    }
}

/// `None` for a block that is no list.
fn entry_count(block: &DataBlock) -> Option<usize> {
    Some(match block {
        DataBlock::Audio(audio) => audio.formats.len(),
        DataBlock::Video(video) => video.formats.len(),
        DataBlock::Ycbcr420Video(video) => video.formats.len(),
        DataBlock::VideoFormats(video) => video.formats.len(),
        DataBlock::FormatPreference(preference) => preference.formats.len(),
        DataBlock::HdrDynamic(hdr) => hdr.metadata.len(),
        DataBlock::SpeakerLocations(speakers) => speakers.locations.len(),
        DataBlock::TypeViii(block) => block.codes.len(),
        DataBlock::TypeX(block) => block.timings.len(),
        _ => return None,
    })
}

fn is_420_map(block: &DataBlock) -> bool {
    matches!(block, DataBlock::Ycbcr420All(_) | DataBlock::Ycbcr420Map(_))
}

fn is_unique(block: &DataBlock) -> bool {
    use DataBlock::*;
    is_420_map(block)
        || matches!(
            block,
            Speakers(_)
                | VideoCapability(_)
                | VesaDevice(_)
                | Colorimetry(_)
                | HdrStatic(_)
                | NativeResolution(_)
                | FormatPreference(_)
                | HdmiAudio(_)
                | Room(_)
                | Product(_)
                | ExtensionOverride(_)
                | ToneMapping(_)
        )
}
