//! Damage inside an extension block: lengths that do not fit, and DisplayID's own checksum.

use super::extensions;
use crate::check::Findings;
use crate::check::conformance::cta::structure::DATA_BLOCK_OVERRUN;
use crate::check::damage::CHECKSUM_WRONG;
use crate::edid::Edid;
use crate::edid::displayid::{self, DisplayId, HEADER_BYTES, MAX_PAYLOAD_BYTES};
use crate::edid::extension::{Extension, ExtensionTag, LocalizedStrings};
use crate::edid::field::{Block, Named};
use crate::text::counted;

/// Reports what keeps a source from reading an extension other than CTA-861 to its end.
pub(in crate::check) fn check_structure(edid: &Edid, findings: &mut Findings) {
    for (number, extension, bytes) in extensions(edid) {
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
            "the DisplayID section in block {number} has checksum 0x{stored:02X}, and its bytes call \
             for 0x{:02X}; Linux ignores such a section. Mend it with verify-checksum --fix",
            displayid::section_checksum(bytes)
        );
        findings.report(CHECKSUM_WRONG, &section.wrong_section_checksum, message);
    }
    let room = room_after_blocks(section, bytes);
    if let Some(needed) = overrunning_bytes(section, room) {
        let message = format!(
            "a DisplayID data block with tag 0x{:02X} takes {needed} bytes, and its section has {} left",
            section.unparsed_hex[0],
            counted(room, "byte")
        );
        findings.report(DATA_BLOCK_OVERRUN, &section.unparsed_hex, message);
    }
}

/// How many bytes of the section's payload follow its data blocks.
pub(super) fn room_after_blocks(section: &DisplayId, bytes: &Block) -> usize {
    let used: usize = section.entries_with_bytes(bytes).map(|(_, bytes)| bytes.len()).sum();
    displayid::payload_bytes(bytes) - used
}

/// The length of the data block that the unparsed bytes start, unless they are only filler.
pub(super) fn overrunning_bytes(section: &DisplayId, room: usize) -> Option<usize> {
    let unparsed = &section.unparsed_hex;
    (room >= HEADER_BYTES && !displayid::is_filler(unparsed))
        .then(|| HEADER_BYTES + usize::from(unparsed.get(2).copied().unwrap_or(0)))
}

fn check_tables(strings: &LocalizedStrings, findings: &mut Findings) {
    // Any length but zero starts a table, so one that is left over did not fit.
    if let Some(length @ 1..) = strings.padding_hex.first() {
        let message = format!("a string table of {length} bytes runs past the end of its block");
        findings.report(DATA_BLOCK_OVERRUN, &strings.padding_hex, message);
    }
}
