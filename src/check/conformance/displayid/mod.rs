//! Rules for DisplayID and the other extensions.

mod agreement;
mod block;
mod block_map;
mod content;
mod display_information;
mod extension;
mod required;
mod section;
mod structure;
mod timing;

pub(in crate::check) use structure::check_structure;

use crate::check::{Findings, RuleSets, rules};
use crate::edid::displayid::{DataBlock, DisplayId};
use crate::edid::extension::Extension;
use crate::edid::field::{Block, Named, Slot, Value};
use crate::edid::{Edid, ListedMode};

pub(in crate::check) static RULE_SETS: RuleSets = &[
    section::RULES,
    block::RULES,
    required::RULES,
    timing::RULES,
    content::RULES,
    agreement::RULES,
    RULES,
    extension::RULES,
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
    /// In an extension block, the lowest value of a range is above its highest. Swap or mend them.
    RANGE_INVERTED: Warning = "extension-range-inverted";
}

pub(super) fn check(edid: &Edid, modes: &[ListedMode], findings: &mut Findings) {
    extension::check(edid, findings);
    block_map::check(edid, findings);
    let Some(first) = sections(edid).next() else { return };
    section::check(edid, first, findings);
    block::check(edid, first, findings);
    for block in data_blocks(edid) {
        timing::check(block, findings);
        content::check(block, findings);
    }
    required::check(edid, first, modes, findings);
    agreement::check(edid, modes, findings);
}

/// Each extension with its number and its bytes.
fn extensions(edid: &Edid) -> impl Iterator<Item = (usize, &Slot<Extension>, &Block)> {
    let blocks = edid.bytes().as_chunks().0.iter().enumerate().skip(1);
    blocks.zip(&edid.model().extensions).map(|((number, bytes), slot)| (number, slot, bytes))
}

/// The DisplayID sections, which together make one structure.
fn sections(edid: &Edid) -> impl Iterator<Item = &DisplayId> + Clone {
    edid.model().extensions.iter().filter_map(|extension| match &extension.content {
        Extension::DisplayId(section) => Some(section),
        _ => None,
    })
}

fn data_blocks(edid: &Edid) -> impl Iterator<Item = &DataBlock> + Clone {
    sections(edid).flat_map(DisplayId::blocks)
}

/// The complaint about `code`, the value of the field that people call `what`, if it has no name.
fn reserved_code<T: Named>(code: T, what: &str) -> Option<String> {
    let message = || format!("the {what} is code {}; expected {}", code.code(), T::choices());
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
    (least, most): (&T, impl Into<f64>),
    (what, unit): (&str, &str),
    findings: &mut Findings,
) {
    let (low, high): (f64, f64) = ((*least).into(), most.into());
    if low > high {
        let message =
            format!("the lowest {what}, {low} {unit}, is above the highest, {high} {unit}");
        findings.report(RANGE_INVERTED, least, message);
    }
}
