//! The header of each DisplayID section, and the bytes after its data blocks.

use super::sections;
use crate::check::conformance::extension::check_code;
use crate::check::conformance::padding;
use crate::check::{Findings, rules};
use crate::edid::displayid::{DisplayId, Version};
use crate::edid::extension::Extension;
use crate::edid::field::{Block, FieldRef, Named};
use crate::edid::{Edid, cta};
use crate::text::counted;

rules! {
    /// The section's version is none that VESA has published: 1.0 to 1.3, 2.0 or 2.1. It is read
    /// as the nearest of them. Store the version that its data blocks belong to.
    VERSION_UNKNOWN: Warning = "displayid-version-unknown";
    /// The DisplayID sections of an EDID make one structure, and their versions differ. Give them
    /// all the same.
    VERSION_MIXED: Warning = "displayid-version-mixed";
    /// The first section must say what kind of product this is, and calls itself an extension
    /// section. Many displays that only add timings do so, and work. Store the product type.
    PRODUCT_TYPE_MISSING: Note = "displayid-product-type-missing";
    /// The first section's count of further sections is not the number that follow. A source that
    /// trusts it misses some or looks for too many. Store the true number.
    SECTION_COUNT_WRONG: Warning = "displayid-section-count-wrong";
    /// Only the first section gives the product type and the count of further sections. Set both
    /// to zero in the others.
    LATER_HEADER_NONZERO: Note = "displayid-later-header-nonzero";
    /// The bytes between the last data block and the section's checksum must be zero. Some makers
    /// keep a serial number there. Clear them.
    FILLER_NONZERO: Note = "displayid-filler-nonzero";
}

pub(super) fn check(edid: &Edid, first: &DisplayId, findings: &mut Findings) {
    check_first(first, sections(edid).count() - 1, findings);
    sections(edid).skip(1).for_each(|later| check_later(later, first.version, findings));
    for (_, extension, bytes) in edid.extensions() {
        if let Extension::DisplayId(section) = &extension.content {
            check_leftovers(section, bytes, findings);
        }
    }
}

/// The code of the product type or the primary use, whichever the version has, and its field.
pub(super) fn product_code(section: &DisplayId) -> (u8, FieldRef) {
    match (&section.product_type, &section.primary_use) {
        (Some(kind), _) => (kind.code(), FieldRef::to(kind)),
        (None, kind) => (kind.map_or(0, Named::code), FieldRef::to(kind)),
    }
}

fn check_first(first: &DisplayId, later_count: usize, findings: &mut Findings) {
    if !matches!(first.version, Version(0x10..=0x13 | 0x20..=0x21)) {
        let message = format!("the version is {}; expected 1.0 to 1.3, 2.0 or 2.1", first.version);
        findings.report(VERSION_UNKNOWN, &first.version, message);
    }
    if let (0, field) = product_code(first) {
        let message = "the first DisplayID section gives no product type";
        findings.report_ref(PRODUCT_TYPE_MISSING, Some(field), message);
    }
    first.product_type.iter().for_each(|kind| check_code(kind, "product type", findings));
    first.primary_use.iter().for_each(|kind| check_code(kind, "primary use", findings));
    if usize::from(first.extension_sections) != later_count {
        let announced = counted(first.extension_sections.into(), "further section");
        let message = format!("DisplayID announces {announced}, and the EDID has {later_count}");
        findings.report(SECTION_COUNT_WRONG, &first.extension_sections, message);
    }
}

fn check_later(later: &DisplayId, first_version: Version, findings: &mut Findings) {
    if later.version != first_version {
        let message = format!("this section is {}, and the first {first_version}", later.version);
        findings.report(VERSION_MIXED, &later.version, message);
    }
    let count = (later.extension_sections, FieldRef::to(&later.extension_sections));
    let fields = [("product type", product_code(later)), ("count of sections", count)];
    if let Some((what, (code, field))) = fields.into_iter().find(|(_, (code, _))| *code != 0) {
        let message = format!("the {what} is {code} in a section after the first; expected 0");
        findings.report_ref(LATER_HEADER_NONZERO, Some(field), message);
    }
}

fn check_leftovers(section: &DisplayId, bytes: &Block, findings: &mut Findings) {
    let unparsed = &section.unparsed_hex;
    // An overrun has a finding of its own, and these bytes are then most likely part of it.
    let has_overrun = section.overrunning_bytes(section.room_after_blocks(bytes)).is_some()
        || section.cta_blocks().any(|block| matches!(block.content, cta::DataBlock::Overrun(_)));
    if !unparsed.is_empty() && !has_overrun {
        let count = counted(unparsed.iter().filter(|byte| **byte != 0).count(), "byte");
        let message = format!("the filler after the data blocks has {count} other than zero");
        findings.report(FILLER_NONZERO, unparsed, message);
    }
    padding::check(&section.padding_hex, findings);
}
