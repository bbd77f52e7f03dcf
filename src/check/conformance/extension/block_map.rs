//! Where block maps belong, and whether they tell the truth (E-EDID 1.4 section 2.2).

use crate::check::{Findings, rules};
use crate::edid::extension::{BlockMap, Extension, ExtensionTag, MAPPED_BLOCKS};
use crate::edid::field::{FieldRef, Named};
use crate::edid::{Edid, cta};

rules! {
    /// EDID 1.3 demands a block map in block 1 when there is more than one extension, and any EDID
    /// that has a map there needs another in block 128 if it goes on beyond it. Add the map, or
    /// use EDID 1.4.
    MISSING: Warning = "block-map-missing";
    /// A block map belongs in block 1, and a second one in block 128. Move or remove it.
    MISPLACED: Warning = "block-map-misplaced";
    /// The block map names another kind of block than is there, lists a block that is not there,
    /// or leaves one out. Either the map is stale, or the later blocks were not read properly.
    WRONG: Warning = "block-map-wrong";
}

const FIRST_MAP: usize = 1;
const SECOND_MAP: usize = FIRST_MAP + MAPPED_BLOCKS + 1;

pub(super) fn check(edid: &Edid, findings: &mut Findings) {
    let all = &edid.model().extensions;
    let is_map = |number: usize| {
        all.get(number - 1).is_some_and(|slot| matches!(slot.content, Extension::BlockMap(_)))
    };
    let lacking = if is_map(FIRST_MAP) {
        (all.len() > SECOND_MAP && !is_map(SECOND_MAP)).then_some(SECOND_MAP)
    } else {
        let is_demanded = edid.base().revision == 3 && all.len() > 1 && !overrides_count(&all[0]);
        is_demanded.then_some(FIRST_MAP)
    };
    if let Some(number) = lacking {
        let message = format!("with {} extensions, block {number} must be a block map", all.len());
        findings.report(MISSING, &all[number - 1], message);
    }
    for (number, extension, _) in edid.extensions() {
        let Extension::BlockMap(map) = &extension.content else { continue };
        if number == FIRST_MAP || number == SECOND_MAP && is_map(FIRST_MAP) {
            check_entries(edid, number, map, findings);
        } else {
            let message = format!(
                "block {number} is a block map; expected the first in block {FIRST_MAP} and a \
                 second only in block {SECOND_MAP}"
            );
            findings.report(MISPLACED, extension, message);
        }
    }
}

/// HDMI's extension override must be in block 1, and does away with the map.
fn overrides_count(first: &Extension) -> bool {
    let Extension::Cta(cta) = first else { return false };
    cta.data_blocks().iter().any(|it| matches!(it.content, cta::DataBlock::ExtensionOverride(_)))
}

fn check_entries(edid: &Edid, map_number: usize, map: &BlockMap, findings: &mut Findings) {
    let mut tags = edid.extensions().skip(map_number).map(|(.., bytes)| bytes[0]);
    // Blocks that the dump lacks are reported as damage.
    let declared = edid.base().declared_extensions.map_or(0, usize::from);
    for (index, number) in (map_number + 1..).take(MAPPED_BLOCKS).enumerate() {
        let entry = map.blocks.get(index);
        let listed = entry.copied().unwrap_or(ExtensionTag::Unused);
        let truth = match tags.next() {
            Some(tag) if tag != listed.code() => format!("its tag is 0x{tag:02X}"),
            None if listed != ExtensionTag::Unused && number > declared => "there is none".into(),
            _ => continue,
        };
        let message = format!(
            "the block map lists block {number} as {listed} (0x{:02X}), and {truth}",
            listed.code()
        );
        let field = entry.map_or(FieldRef::to(&map.blocks), FieldRef::to);
        return findings.report_ref(WRONG, Some(field), message);
    }
}
