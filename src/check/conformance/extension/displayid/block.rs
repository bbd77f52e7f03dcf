//! What every DisplayID data block must keep to: its tag, revision, length and place.

use crate::check::conformance::extension::check_reserved_bits;
use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::edid::displayid::*;
use crate::edid::extension::Extension;
use crate::edid::identifiers::Oui;
use crate::text::counted;

rules! {
    /// A data block has a tag of DisplayID 2 in a structure of version 1, or the reverse. A source
    /// that goes by the version skips it. Use the block that the version has for the purpose.
    TAG_OF_OTHER_VERSION: Warning = "displayid-tag-of-other-version";
    /// A data block's tag is none that DisplayID 2.1 defines. It is kept as raw bytes.
    BLOCK_UNKNOWN: Note = "displayid-block-unknown";
    /// A data block is too short for its fields, so a source skips it or reads beyond it. It is
    /// kept as raw bytes. Give it its full length.
    BLOCK_TOO_SHORT: Warning = "displayid-block-too-short";
    /// A data block goes on after its last field, or ends in part of a timing. Linux skips a
    /// timing block whose length is no whole number of timings. Correct the length.
    BLOCK_TOO_LONG: Warning = "displayid-block-too-long";
    /// A data block's revision is later than any that is published. It is read as the latest.
    REVISION_UNKNOWN: Note = "displayid-revision-unknown";
    /// A vendor block's OUI is stored backwards: DisplayID puts the most significant byte first,
    /// unlike CTA-861. Only the vendor's own software will know the block.
    OUI_REVERSED: Note = "displayid-oui-reversed";
    /// A vendor block's OUI is zero, so nobody can tell whose it is. Store the vendor's OUI.
    OUI_ZERO: Note = "displayid-oui-zero";
    /// The product identification must be the first data block of the first section. Move it.
    PRODUCT_NOT_FIRST: Warning = "displayid-product-not-first";
}

const TYPE_VII_TAG: u8 = 0x22;
const CTA_TAG: u8 = 0x81;
/// The blocks of AR and VR headsets, which are valid and are kept raw.
const HEADSET_TAGS: [u8; 2] = [0x2C, 0x2D];
const OUI: std::ops::Range<usize> = 3..6;

pub(super) fn check(edid: &Edid, first: &DisplayId, findings: &mut Findings) {
    for (_, extension, bytes) in edid.extensions() {
        let Extension::DisplayId(section) = &extension.content else { continue };
        for (entry, bytes) in section.entries_with_bytes(bytes) {
            if let DataBlock::Unknown(raw) = &entry.block {
                check_raw(entry, raw, findings);
                continue;
            }
            check_tag(entry, bytes, section.version, findings);
            check_shape(entry, findings);
            check_oui(entry, bytes, findings);
            let is_first = first.data_blocks.first().is_some_and(|it| std::ptr::eq(it, entry));
            if matches!(entry.block, DataBlock::Product(_) | DataBlock::Product2(_)) && !is_first {
                let message = "the product identification is not the first data block";
                findings.report(PRODUCT_NOT_FIRST, entry, message);
            }
        }
    }
}

fn check_raw(entry: &Entry, raw: &UnknownBlock, findings: &mut Findings) {
    match raw.intended_label() {
        // Type VII timings of any length can be read, in the revisions that there are.
        Some(label) if raw.tag == TYPE_VII_TAG => report_revision(entry, label, 2, findings),
        Some(label) => {
            let length = counted(raw.data_hex.len(), "byte");
            let message = format!("\"{label}\" has a payload of {length}, too few for its fields");
            findings.report(BLOCK_TOO_SHORT, entry, message);
        }
        None if HEADSET_TAGS.contains(&raw.tag) => {}
        None => {
            let message = format!("DisplayID has no data block with tag 0x{:02X}", raw.tag);
            findings.report(BLOCK_UNKNOWN, entry, message);
        }
    }
}

fn check_tag(entry: &Entry, bytes: &[u8], version: Version, findings: &mut Findings) {
    if bytes[0] != CTA_TAG && has_version_2_tag(bytes) != version.is_2() {
        let (label, home) = (entry.block.label(), if version.is_2() { 1 } else { 2 });
        let message = format!(
            "\"{label}\" has tag 0x{:02X} of DisplayID {home}, in a section of version {version}",
            bytes[0]
        );
        findings.report(TAG_OF_OTHER_VERSION, entry, message);
    }
}

/// `None` where the vendor numbers the revisions.
fn latest_revision(block: &DataBlock) -> Option<u8> {
    use DataBlock::*;
    match block {
        Vendor(_) | Vendor2(_) | AppleModule(_) => None,
        TypeVii(_) | TypeViiRevision2(_) => Some(2),
        Color(_)
        | TypeI(_)
        | TypeIii(_)
        | TypeIv(_)
        | TransferCurves(_)
        | TransferParameters(_)
        | Stereo(_)
        | Stereo2(_)
        | Parameters2(_)
        | TypeViii(_)
        | DynamicRange(_) => Some(1),
        _ => Some(0),
    }
}

fn report_revision(entry: &Entry, label: &str, latest: u8, findings: &mut Findings) {
    let message = format!("\"{label}\" has revision {}; the latest is {latest}", entry.revision);
    findings.report(REVISION_UNKNOWN, &entry.revision, message);
}

fn check_shape(entry: &Entry, findings: &mut Findings) {
    let (label, Some(latest)) = (entry.block.label(), latest_revision(&entry.block)) else {
        return;
    };
    // A later revision may well be longer, or give reserved bits a meaning.
    if entry.revision > latest {
        return report_revision(entry, label, latest, findings);
    }
    if !entry.trailing.is_empty() {
        let length = counted(entry.trailing.len(), "byte");
        let message = format!("\"{label}\" has {length} after its last whole field");
        findings.report(BLOCK_TOO_LONG, &entry.trailing, message);
    }
    check_reserved_bits(entry, label, findings);
}

fn check_oui(entry: &Entry, bytes: &[u8], findings: &mut Findings) {
    let is_vendors = latest_revision(&entry.block).is_none();
    let Some(&[first, second, third]) = bytes.get(OUI).filter(|_| is_vendors) else { return };
    let reversed = [third, second, first];
    if reversed == [0; 3] {
        findings.report(OUI_ZERO, entry, "a vendor block has the OUI 00-00-00");
    } else if reversed == VESA_OUI || [first, second, third] == APPLE_OUI_REVERSED {
        let meant = Oui(u32::from_le_bytes([first, second, third, 0]));
        let message = format!("a vendor block stores the OUI {meant} backwards");
        findings.report(OUI_REVERSED, entry, message);
    }
}
