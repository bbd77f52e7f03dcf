//! Rules for every kind of extension block but CTA-861, and the checks that they share.

mod block_map;
mod display_information;
mod displayid;
mod kind;

use crate::check::{Findings, RuleSets, rules};
use crate::edid::field::{Named, Slot, Value, choices};
use crate::edid::{Edid, ListedMode};

pub(crate) static RULE_SETS: RuleSets = &[
    displayid::section::RULES,
    displayid::block::RULES,
    displayid::required::RULES,
    displayid::timing::RULES,
    displayid::content::RULES,
    displayid::agreement::RULES,
    RULES,
    kind::RULES,
    super::padding::RULES,
    block_map::RULES,
    display_information::RULES,
];

rules! {
    /// A field of an extension block holds a code that its standard reserves, so a source cannot
    /// tell what is meant. Store one of the codes that the message lists.
    CODE_RESERVED: Warning = "extension-code-reserved";
    /// Bits that the extension's standard reserves are set. Clear them.
    RESERVED_BITS: Note = "extension-reserved-bits";
    /// In an extension block, the minimum of a range is above its maximum. Swap or correct them.
    RANGE_INVERTED: Warning = "extension-range-inverted";
}

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    kind::check(edid, findings);
    block_map::check(edid, findings);
    displayid::check(edid, modes, findings);
}

/// The complaint about `code`, the value of the field that people call `what`, if it has no name.
fn reserved_code<T: Named>(code: T, what: &str) -> Option<String> {
    let message = || format!("the {what} is code {}; expected {}", code.code(), choices(T::NAMES));
    code.name().is_none().then(message)
}

fn check_code<T: Named + Value>(field: &T, what: &str, findings: &mut Findings) {
    if let Some(message) = reserved_code(*field, what) {
        findings.report(CODE_RESERVED, field, message);
    }
}

fn check_reserved_bits<T>(slot: &Slot<T>, label: &str, findings: &mut Findings) {
    if let Some((index, bits)) = slot.reserved.iter().enumerate().find(|(_, bits)| **bits != 0) {
        let message = format!("\"{label}\" has reserved bits 0x{bits:02X} set in its byte {index}");
        findings.report(RESERVED_BITS, &slot.reserved, message);
    }
}

fn check_range<T: Value + Copy + Into<f64>>(
    (min, max): (&T, impl Into<f64>),
    (what, unit): (&str, &str),
    findings: &mut Findings,
) {
    let (low, high): (f64, f64) = ((*min).into(), max.into());
    if low > high {
        let message =
            format!("the minimum {what}, {low} {unit}, is above the maximum, {high} {unit}");
        findings.report(RANGE_INVERTED, min, message);
    }
}
