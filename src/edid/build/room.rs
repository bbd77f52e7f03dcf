//! Finding room in CTA-861 blocks and among the base block's descriptors.

use super::EditError;
use super::parts::{self, has, only};
use crate::edid::Model;
use crate::edid::base::{Base, DESCRIPTOR_BYTES, DESCRIPTOR_PLACES, Descriptor};
use crate::edid::cta::{Cta, DATA_BLOCKS_START, DataBlock, Entry, FormatPreference, Referent};
use crate::edid::extension::Extension;
use crate::edid::field::{Codec, Slot, Writer};

/// The first revision of CTA-861 that has data blocks.
pub(super) const CTA_REVISION: u8 = 3;

/// The standards put timings before all other descriptors.
pub(super) fn after_timings(descriptors: &[Slot<Descriptor>]) -> usize {
    descriptors.iter().rposition(parts::is_timing).map_or(0, |last| last + 1)
}

/// The index of a descriptor that says nothing. It may be one past the end of the list.
pub(super) fn free_descriptor(base: &Base) -> Option<usize> {
    let is_free = |descriptor: &Descriptor| match descriptor {
        Descriptor::Dummy(_) => true,
        Descriptor::Manufacturer(own) => own.tag == 0 && own.data_hex.is_empty(),
        _ => false,
    };
    let past_end = Some(base.descriptors.len()).filter(|index| *index < DESCRIPTOR_PLACES);
    base.descriptors().position(is_free).or(past_end)
}

/// Puts `timing` after the base block's other timings, or gives it back if there is no room.
pub(super) fn put_in_base(base: &mut Base, timing: Slot<Descriptor>) -> Option<Slot<Descriptor>> {
    let Some(free) = free_descriptor(base) else { return Some(timing) };
    if free < base.descriptors.len() {
        base.descriptors.remove(free);
    }
    base.descriptors.insert(after_timings(&base.descriptors), timing);
    None
}

/// How much of its block `cta` fills, with the header and without the checksum.
pub(super) fn used_bytes(cta: &Cta) -> usize {
    let length = |block| {
        let mut writer = Writer::new();
        // A block that cannot be written is refused, with its path, when the whole is.
        Entry.write(block, &mut writer).map_or(0, |()| writer.used())
    };
    let data_bytes: usize = cta.data_blocks().iter().map(length).sum();
    let reserved_bytes = cta.reserved_data_hex.as_ref().map_or(0, |data| data.len());
    DATA_BLOCKS_START + data_bytes + reserved_bytes + DESCRIPTOR_BYTES * cta.descriptors.len()
}

/// Why a new block would take the place of one that the dump lacks, if it would.
pub(super) fn wrong_count(model: &Model) -> Option<String> {
    let overriding = only!(model.cta_blocks(), ExtensionOverride).next();
    let declared =
        overriding.map_or(model.base.declared_extensions, |it| it.declared_extensions)?;
    Some(format!(
        "it needs a new block, but the EDID's count of extensions is {declared} and it holds {}; dump it again in full, or first remove declared_extensions",
        model.extensions.len()
    ))
}

/// Refuses a further block where sources would not find it.
pub(super) fn check_growth(model: &Model) -> Result<(), EditError> {
    let has_override = has!(model, ExtensionOverride);
    let needs_map = !model.base.is_1_4() && model.extensions.len() == 1 && !has_override;
    let full = "the EDID is full, and version 1.3 allows no third block without a block map; remove a mode or a feature as well";
    let reason = wrong_count(model).or_else(|| needs_map.then(|| full.into()));
    reason.map_or(Ok(()), |reason| Err(EditError::NoRoom { reason }))
}

/// A further CTA-861 block, which has to repeat the flags of the first.
pub(super) fn further_cta(first: &Cta, descriptors: Vec<Slot<Descriptor>>) -> Slot<Extension> {
    let (revision, features) = (first.revision, first.features.clone());
    let data_blocks = (revision >= CTA_REVISION).then(Vec::new);
    Extension::Cta(Cta { revision, features, data_blocks, descriptors, ..Cta::default() }).into()
}

/// Lets every CTA-861 block hold data blocks.
pub(super) fn raise_revision(model: &mut Model) -> Result<(), EditError> {
    for cta in parts::ctas_mut(model).filter(|cta| cta.revision < CTA_REVISION) {
        if cta.reserved_data_hex.take().is_some_and(|data| !data.is_empty()) {
            let reason = format!(
                "its CTA-861 block has revision {}, and data that revision {CTA_REVISION} would give a meaning",
                cta.revision
            );
            return Err(EditError::NoRoom { reason });
        }
        (cta.revision, cta.data_blocks) = (CTA_REVISION, Some(Vec::new()));
        cta.features.get_or_insert_default();
    }
    Ok(())
}

/// Adds `block` to the first CTA-861 block. The HDMI Forum's has to follow HDMI's own.
pub(super) fn add_block(model: &mut Model, block: impl Into<Slot<DataBlock>>) {
    let block = block.into();
    let is_forum = matches!(*block, DataBlock::HdmiForum(_) | DataBlock::HdmiSink(_));
    let is_hdmi = |slot: &Slot<DataBlock>| is_forum && matches!(**slot, DataBlock::Hdmi(_));
    let is_sound =
        |slot: &Slot<DataBlock>| !matches!(**slot, DataBlock::Overrun(_) | DataBlock::Unknown(_));
    let mut lists: Vec<_> = parts::lists_mut(model).collect();
    let number = lists.iter().position(|list| list.iter().any(is_hdmi)).unwrap_or(0);
    if let Some(list) = lists.get_mut(number) {
        let last = list.iter().position(is_hdmi).or_else(|| list.iter().rposition(is_sound));
        list.insert(last.map_or(0, |last| last + 1), block);
    }
}

/// Adds a format preference block that names `formats`, the best first.
pub(super) fn add_preference(model: &mut Model, formats: &[Referent]) {
    let formats = formats.iter().filter_map(|format| format.reference()).collect();
    add_block(model, DataBlock::FormatPreference(FormatPreference { formats }));
}
