//! The form of one display descriptor (E-EDID 1.4 section 3.10.3).

use super::{coded, detailed, range, text};
use crate::check::{Findings, rules};
use crate::edid::base::{Base, Descriptor};
use crate::edid::field::{Bytes, Slot};
use crate::text::spaced_hex;

rules! {
    /// Bytes 2 and 4 of a display descriptor must be zero. A source that checks them skips the
    /// descriptor. Often its content starts one byte early.
    DESCRIPTOR_HEADER_NONZERO: Warning = "descriptor-header-nonzero";
    /// A descriptor has bits set that the standard reserves. Clear them.
    DESCRIPTOR_RESERVED_BITS: Note = "descriptor-reserved-bits";
    /// Byte 4 of the range limits has a flag that means nothing: a reserved bit, or the offset of a
    /// minimum rate without that of the maximum. Sources differ on whether they add 255. Clear it.
    RANGE_FLAGS_RESERVED: Warning = "range-flags-reserved";
    /// The tag of a descriptor is reserved, so sources skip it. Makers have tags 0x00 to 0x0F.
    DESCRIPTOR_UNKNOWN: Warning = "descriptor-unknown";
    /// An unused descriptor is all zeros. The standard has a dummy for this: tag 0x10.
    DESCRIPTOR_ALL_ZERO: Note = "descriptor-all-zero";
    /// A dummy descriptor holds data, which nothing reads. Fill it with zeros.
    DUMMY_NOT_EMPTY: Note = "dummy-not-empty";
    /// CVT codes and Established Timings III came with EDID 1.4. Raise the revision.
    DESCRIPTOR_BEFORE_1_4: Warning = "descriptor-needs-1-4";
    /// A descriptor gives a version of its layout that does not exist, so sources may skip it.
    DESCRIPTOR_VERSION_UNKNOWN: Warning = "descriptor-version-unknown";
    /// The spare bytes at the end of a descriptor are not a line feed and then spaces.
    DESCRIPTOR_PADDING_WRONG: Note = "descriptor-padding-wrong";
}

/// The bytes on either side of the tag.
const ZERO_IN_HEADER: [usize; 2] = [2, 4];
/// From EDID 1.4 on, range limits keep their rate offsets here.
const RANGE_FLAGS: usize = 4;

const COLOR_MANAGEMENT_VERSION: u8 = 3;
const CVT_CODES_VERSION: u8 = 1;
const ESTABLISHED_III_VERSION: u8 = 10;

pub(super) fn check(base: &Base, slot: &Slot<Descriptor>, findings: &mut Findings) {
    check_reserved(base, slot, findings);
    match &slot.content {
        Descriptor::DetailedTiming(timing) => detailed::check(timing, findings),
        Descriptor::Name(line) | Descriptor::Text(line) => {
            text::check(&line.text, &line.padding_hex, findings)
        }
        Descriptor::Serial(line) => text::check(&line.serial_text, &line.padding_hex, findings),
        Descriptor::PartNumber(part) => text::check_part_number(part, findings),
        Descriptor::RangeLimits(limits) => range::check(base, limits, findings),
        Descriptor::Spwg(features) => check_padding(&features.padding_hex, findings),
        Descriptor::ColorPoints(points) => check_padding(&points.padding_hex, findings),
        Descriptor::StandardTimings(more) => {
            coded::check_standard_timings(&more.timings, findings);
            check_padding(&more.padding_hex, findings);
        }
        Descriptor::ColorManagement(color) => {
            check_version(&color.version, COLOR_MANAGEMENT_VERSION, findings)
        }
        Descriptor::CvtCodes(cvt) => {
            check_is_1_4(base, slot, findings);
            check_version(&cvt.version, CVT_CODES_VERSION, findings);
            cvt.codes.iter().for_each(|code| coded::check_cvt_code(code, findings));
        }
        Descriptor::EstablishedIii(more) => {
            check_is_1_4(base, slot, findings);
            check_version(&more.revision, ESTABLISHED_III_VERSION, findings);
        }
        Descriptor::Dummy(dummy) if !dummy.data_hex.is_empty() => {
            let message =
                format!("the dummy holds {}; expected zeros", spaced_hex(&dummy.data_hex));
            findings.report(DUMMY_NOT_EMPTY, &dummy.data_hex, message);
        }
        Descriptor::Manufacturer(own)
            if own.tag == 0 && own.data_hex.is_empty() && slot.reserved.is_empty() =>
        {
            let message = "the descriptor is all zeros; mark it unused with tag 0x10";
            findings.report(DESCRIPTOR_ALL_ZERO, slot, message);
        }
        Descriptor::Unknown(unknown) => {
            let message =
                format!("tag 0x{:02X} is reserved; expected up to 0x10, or from 0xF7", unknown.tag);
            findings.report(DESCRIPTOR_UNKNOWN, &unknown.tag, message);
        }
        _ => {}
    }
}

fn check_reserved(base: &Base, slot: &Slot<Descriptor>, findings: &mut Findings) {
    let Some((index, bits)) = slot.reserved.iter().enumerate().find(|(_, bits)| **bits != 0) else {
        return;
    };
    let holds_flags =
        index == RANGE_FLAGS && base.is_1_4() && matches!(slot.content, Descriptor::RangeLimits(_));
    let rule = if holds_flags {
        RANGE_FLAGS_RESERVED
    } else if ZERO_IN_HEADER.contains(&index) {
        DESCRIPTOR_HEADER_NONZERO
    } else {
        DESCRIPTOR_RESERVED_BITS
    };
    let message = format!(
        "byte {index} of \"{}\" has bits 0x{bits:02X} set; they must be zero",
        slot.label()
    );
    findings.report(rule, &slot.reserved, message);
}

fn check_padding(padding: &Bytes, findings: &mut Findings) {
    if !padding.is_empty() {
        findings.report(DESCRIPTOR_PADDING_WRONG, padding, text::wrong_padding(padding));
    }
}

fn check_version(version: &u8, expected: u8, findings: &mut Findings) {
    if *version != expected {
        let message = format!("the descriptor's version is {version}; expected {expected}");
        findings.report(DESCRIPTOR_VERSION_UNKNOWN, version, message);
    }
}

fn check_is_1_4(base: &Base, slot: &Slot<Descriptor>, findings: &mut Findings) {
    if !base.is_1_4() {
        let message =
            format!("\"{}\" needs EDID 1.4, and this is 1.{}", slot.label(), base.revision);
        findings.report(DESCRIPTOR_BEFORE_1_4, slot, message);
    }
}
