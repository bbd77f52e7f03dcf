//! The kind and version of each extension block, and the rules of VTB-EXT and LS-EXT.

use super::{check_reserved_bits, display_information};
use crate::check::conformance::padding;
use crate::check::{Findings, rules};
use crate::edid::Edid;
use crate::edid::extension::{
    Extension, ExtensionTag, LocalizedStrings, StringTable, UnknownExtension,
};
use crate::edid::field::Named;

rules! {
    /// An extension block is of no kind that sources read: its tag is unassigned, obsolete or the
    /// manufacturer's own. It is kept as raw bytes. Often the extension count is too high, and
    /// this is whatever else the EEPROM holds.
    UNKNOWN: Warning = "extension-unknown";
    /// A VTB-EXT, DI-EXT or LS-EXT block has a version other than 1, the only one there is.
    VERSION_UNKNOWN: Warning = "extension-version-unknown";
    /// A table of localized strings has a reserved encoding, a string that is not valid in its
    /// encoding, or strings that are longer than the table. It is kept as raw bytes.
    STRINGS_UNREADABLE: Warning = "localized-strings-unreadable";
}

pub(super) fn check(edid: &Edid, findings: &mut Findings) {
    for (number, extension, _) in edid.extensions() {
        let version = match &extension.content {
            Extension::VideoTiming(timings) => {
                padding::check(&timings.padding_hex, findings);
                &timings.version
            }
            Extension::DisplayInformation(information) => {
                display_information::check(information, findings);
                &information.version
            }
            Extension::LocalizedStrings(strings) => {
                check_strings(strings, findings);
                &strings.version
            }
            Extension::Unknown(raw) => {
                check_raw(number, raw, findings);
                continue;
            }
            Extension::Cta(_) | Extension::DisplayId(_) | Extension::BlockMap(_) => continue,
        };
        if *version != 1 {
            let message = format!("\"{}\" has version {version}; expected 1", extension.label());
            findings.report(VERSION_UNKNOWN, version, message);
        }
        check_reserved_bits(extension, extension.label(), findings);
    }
}

fn check_raw(number: usize, raw: &UnknownExtension, findings: &mut Findings) {
    let what = match ExtensionTag::from_code(raw.tag) {
        // Its counts overrun, which is reported as damage.
        ExtensionTag::VideoTiming => return,
        ExtensionTag::Manufacturer => "leaves its content to the manufacturer",
        ExtensionTag::Edid2 | ExtensionTag::PacketVideo => "belongs to an obsolete standard",
        _ => "no standard assigns",
    };
    let message = format!("block {number} has tag 0x{:02X}, which {what}", raw.tag);
    findings.report(UNKNOWN, &raw.tag, message);
}

fn check_strings(strings: &LocalizedStrings, findings: &mut Findings) {
    for table in &strings.tables {
        if matches!(table.content, StringTable::Unreadable(_)) {
            let message = "a table does not hold three strings in UTF-8, UTF-16BE or UTF-32BE";
            findings.report(STRINGS_UNREADABLE, table, message);
        }
        check_reserved_bits(table, table.label(), findings);
    }
    // Otherwise they start a table that overruns, which is reported as damage.
    if strings.padding_hex.first() == Some(&0) {
        padding::check(&strings.padding_hex, findings);
    }
}
