//! Damage inside an extension block: lengths that do not fit, and DisplayID's own checksum.

use super::CHECKSUM_WRONG;
use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::edid::cta::{Cta, DataBlock, Overrun};
use crate::edid::displayid::{self, DisplayId, MAX_PAYLOAD_BYTES};
use crate::edid::extension::{Extension, ExtensionTag, LocalizedStrings};
use crate::edid::field::{Block, Named};
use crate::text::counted;

rules! {
    /// A data block of CTA-861 or DisplayID claims more bytes than are left for it. Sources drop
    /// it, and what it offers is lost. Its length is wrong, or that of a block before it, or that
    /// of the list that holds them.
    DATA_BLOCK_OVERRUN: Error = "data-block-overrun";
}

/// Reports what keeps a source from reading an extension to its end, whatever its checksum.
pub(super) fn check(edid: &Edid, findings: &mut Findings) {
    for (number, extension, bytes) in edid.extensions() {
        let own = extension.as_cta().map(Cta::data_blocks).unwrap_or_default();
        for block in own.iter().chain(extension.cta_blocks_in_displayid()) {
            if let DataBlock::Overrun(overrun) = &block.content {
                report_cta_overrun(overrun, findings);
            }
        }
        match &extension.content {
            Extension::DisplayId(section) => check_section(section, number, bytes, findings),
            Extension::LocalizedStrings(strings) => check_tables(strings, findings),
            // Only its counts can keep this kind of block from being read.
            Extension::Unknown(raw) if raw.tag == ExtensionTag::VideoTiming.code() => {
                let [_, _, detailed, cvt, standard, ..] = bytes;
                let message = format!(
                    "{detailed} detailed timings, {cvt} CVT codes and {standard} standard timings \
                     do not fit in a video timing extension; correct the counts"
                );
                findings.report(DATA_BLOCK_OVERRUN, &raw.data_hex, message);
            }
            _ => {}
        }
    }
}

fn check_section(section: &DisplayId, number: usize, bytes: &Block, findings: &mut Findings) {
    if let Some(length) = section.payload_bytes.filter(|it| usize::from(*it) > MAX_PAYLOAD_BYTES) {
        let message = format!(
            "the DisplayID section declares {length} bytes, and a block has room for {MAX_PAYLOAD_BYTES}"
        );
        findings.report(DATA_BLOCK_OVERRUN, &section.payload_bytes, message);
    } else if let (Some(stored), None) = (section.wrong_section_checksum, section.wrong_checksum) {
        // One wrong byte upsets both checksums, and the block's own has a finding already.
        let message = format!(
            "the DisplayID section in block {number} has checksum 0x{stored:02X}, expected \
             0x{:02X}; Linux ignores such a section. Repair it with verify-checksum --fix",
            displayid::section_checksum(bytes)
        );
        findings.report(CHECKSUM_WRONG, &section.wrong_section_checksum, message);
    }
    let room = section.room_after_blocks(bytes);
    if let Some(needed) = section.overrunning_bytes(room) {
        let message = format!(
            "a DisplayID data block with tag 0x{:02X} takes {needed} bytes, and its section has {} left",
            section.unparsed_hex[0],
            counted(room, "byte")
        );
        findings.report(DATA_BLOCK_OVERRUN, &section.unparsed_hex, message);
    }
}

fn check_tables(strings: &LocalizedStrings, findings: &mut Findings) {
    // Any length but zero starts a table, so one that is left over did not fit.
    if let Some(length @ 1..) = strings.padding_hex.first() {
        let message = format!("a string table of {length} bytes runs past the end of its block");
        findings.report(DATA_BLOCK_OVERRUN, &strings.padding_hex, message);
    }
}

fn report_cta_overrun(overrun: &Overrun, findings: &mut Findings) {
    let message = format!(
        "a CTA-861 data block with tag {} declares {}, and the list ends after {}",
        overrun.tag,
        counted(overrun.declared_payload_bytes.into(), "byte"),
        overrun.data_hex.len()
    );
    findings.report(DATA_BLOCK_OVERRUN, &overrun.declared_payload_bytes, message);
}
