//! The version, the maker and the date (E-EDID 1.4 sections 3.4 and 3.5).

use std::time::SystemTime;

use crate::check::{Findings, rules};
use crate::edid::base::{Base, Descriptor};
use crate::edid::field::Named;

rules! {
    /// The version byte is not 1. Linux ignores such an EDID. Set it to 1.
    VERSION_UNKNOWN: Error = "version-unknown";
    /// The revision is above 4, the last that was published. It is read as 1.4.
    REVISION_UNKNOWN: Warning = "revision-unknown";
    /// EDID 1.0 to 1.2 are withdrawn. Sources still read them; a new design should use 1.4.
    REVISION_OBSOLETE: Note = "revision-obsolete";
    /// The manufacturer's id is not three letters, so no driver quirk or colour profile can name
    /// the display. Use the maker's PNP id.
    MANUFACTURER_NOT_LETTERS: Warning = "manufacturer-not-letters";
    /// The week of manufacture is above 54. Use 0 if it is not known.
    WEEK_OUT_OF_RANGE: Warning = "week-out-of-range";
    /// Week 54, and week 255 as the mark of a model year, came with EDID 1.4. Use week 0.
    WEEK_BEFORE_1_4: Warning = "week-needs-1-4";
    /// The year is later than next year, by this computer's clock. The byte counts from 1990;
    /// it may be unprogrammed, or hold the last two digits of the year.
    YEAR_IN_FUTURE: Warning = "year-in-future";
    /// The serial number is a filler that many units share, so software that tells displays apart
    /// by it will mix them up. Give each unit its own, or store 0 for none.
    SERIAL_PLACEHOLDER: Note = "serial-placeholder";
}

/// This year has come, whatever the clock of a board without a battery says.
const YEAR_REACHED: u16 = 2026;
const UNIX_EPOCH_YEAR: u64 = 1970;
const SECONDS_A_YEAR: u64 = 31_556_952;

/// Numbers that displays of many models carry.
const PLACEHOLDER_SERIALS: [u32; 5] = [1, 0x0101_0101, 0x5445, 0x8000_0000, u32::MAX];

pub(super) fn check(base: &Base, findings: &mut Findings) {
    check_version(base, findings);
    if !base.manufacturer.is_letters() {
        let message = format!("the id reads \"{}\"; expected three of A to Z", base.manufacturer);
        findings.report(MANUFACTURER_NOT_LETTERS, &base.manufacturer, message);
    }
    check_date(base, findings);
    check_serials(base, findings);
}

fn check_version(base: &Base, findings: &mut Findings) {
    let Base { version, revision, .. } = base;
    let (rule, field, remark) = match (version, revision) {
        (1, 3 | 4) => return,
        (1, ..3) => (REVISION_OBSOLETE, revision, "is withdrawn; 1.3 and 1.4 are current"),
        (1, _) => (REVISION_UNKNOWN, revision, "does not exist; the last is 1.4"),
        _ => (VERSION_UNKNOWN, version, "does not exist in this layout; the version must be 1"),
    };
    findings.report(rule, field, format!("EDID {version}.{revision} {remark}"));
}

fn check_date(base: &Base, findings: &mut Findings) {
    match base.week.code() {
        week @ 55..=254 => {
            let message = format!("the week is {week}; expected 1 to 54, or 0 for none");
            findings.report(WEEK_OUT_OF_RANGE, &base.week, message);
        }
        week @ (54 | 255) if !base.is_1_4() => {
            let message = format!("the week is {week}; EDID 1.{} has only 0 to 53", base.revision);
            findings.report(WEEK_BEFORE_1_4, &base.week, message);
        }
        _ => {}
    }
    if base.year > YEAR_REACHED + 1 && u64::from(base.year) > year_by_clock() + 1 {
        let message = format!("the year is {}; expected next year at the latest", base.year);
        findings.report(YEAR_IN_FUTURE, &base.year, message);
    }
}

fn year_by_clock() -> u64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    UNIX_EPOCH_YEAR + elapsed.as_secs() / SECONDS_A_YEAR
}

fn check_serials(base: &Base, findings: &mut Findings) {
    if PLACEHOLDER_SERIALS.contains(&base.serial_number) {
        let message = "the serial number is a common filler; store the unit's own, or 0";
        findings.report(SERIAL_PLACEHOLDER, &base.serial_number, message);
    }
    for descriptor in base.descriptors() {
        if let Descriptor::Serial(serial) = descriptor
            && is_placeholder(serial.serial_text.trim())
        {
            let message = "the serial text is a common filler; store the unit's own, or none";
            findings.report(SERIAL_PLACEHOLDER, &serial.serial_text, message);
        }
    }
}

fn is_placeholder(text: &str) -> bool {
    let says_serial = text.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("serial"));
    let counts_up = text.len() > 5 && "01234567890123".contains(text);
    says_serial || counts_up || !text.is_empty() && text.chars().all(|c| matches!(c, '0' | '1'))
}
