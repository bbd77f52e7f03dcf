//! Finding room in CTA-861 blocks and among the base block's descriptors.

use serde_json::json;

use super::parts::{self, described, only};
use super::{EditError, Remark, references};
use crate::edid::base::{Base, DESCRIPTOR_BYTES, DESCRIPTOR_PLACES, Descriptor};
use crate::edid::cta::{Cta, DATA_BLOCKS_START, DataBlock, Entry, MAX_DESCRIPTORS_START};
use crate::edid::extension::Extension;
use crate::edid::field::{Codec, Json, Slot, Value, Writer};
use crate::edid::{Edid, EncodeError, Model, Origin};
use crate::timing;

/// The first revision of CTA-861 that has data blocks.
const CTA_REVISION: u8 = 3;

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

/// Puts `timing` after the base block's other timings, or gives it back for want of room.
pub(super) fn in_base(base: &mut Base, timing: Slot<Descriptor>) -> Option<Slot<Descriptor>> {
    let Some(free) = free_descriptor(base) else { return Some(timing) };
    if free < base.descriptors.len() {
        base.descriptors.remove(free);
    }
    base.descriptors.insert(after_timings(&base.descriptors), timing);
    None
}

/// With the header, and without the checksum.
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
    let has_override = only!(model.cta_blocks(), ExtensionOverride).count() > 0;
    let needs_map = !model.base.is_1_4() && model.extensions.len() == 1 && !has_override;
    let full = "the EDID is full, and version 1.3 allows no third block without a block map; remove a mode or a feature as well";
    let reason = wrong_count(model).or_else(|| needs_map.then(|| full.into()));
    reason.map_or(Ok(()), |reason| Err(EditError::NoRoom { reason }))
}

/// A further CTA-861 block, which has to repeat the flags of the first.
pub(super) fn further_cta(first: &Cta) -> Json {
    json!({ "type": "cta", "revision": first.revision, "features": first.features.to_json() })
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
        cta.features = cta.features.take().or(described(json!({ "native_timings": 0 }))?);
    }
    Ok(())
}

/// Adds `block` to the first CTA-861 block. The HDMI Forum's has to follow HDMI's own.
pub(super) fn add_block(model: &mut Model, block: Slot<DataBlock>) {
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

pub(super) fn add_described(model: &mut Model, block: Json) -> Result<(), EncodeError> {
    described(block).map(|block| add_block(model, block))
}

/// Moves what overflows a CTA-861 block of `new`, with as little change as will do.
pub(super) fn make(old: &Edid, new: &mut Model) -> Result<Vec<Remark>, EditError> {
    let mut remarks = Vec::new();
    let first_overfull =
        |model: &Model| model.ctas().position(|cta| used_bytes(cta) > MAX_DESCRIPTORS_START);
    while let Some(number) = first_overfull(new) {
        let before = new.clone();
        if number > 0 || !lift_timing(new) {
            match drop_repeat(old, new, number) {
                Some(remark) => remarks.push(remark),
                None => spill(new, number)?,
            }
        }
        references::follow(&before, new);
    }
    for (cta, before) in parts::ctas_mut(new).zip(old.model().ctas()) {
        // Stray bytes after the timings could be read as one more, once they have moved.
        if used_bytes(cta) != used_bytes(before) {
            (cta.padding_hex, cta.declared_offset) = Default::default();
        }
    }
    Ok(remarks)
}

/// Moves the first timing of CTA-861 into a free descriptor, where it keeps its number.
fn lift_timing(model: &mut Model) -> bool {
    let first = model.ctas().next().and_then(|cta| cta.descriptors.first());
    let Some(timing) = first.filter(|first| parts::is_timing(first)).cloned() else { return false };
    let is_lifted = in_base(&mut model.base.content, timing).is_none();
    if let Some(cta) = parts::ctas_mut(model).next().filter(|_| is_lifted) {
        cta.descriptors.remove(0);
    }
    is_lifted
}

/// Removes a timing that only spells out a mode which a code lists too. One in the base block
/// makes room for the first CTA-861 block, whose timings can move there.
fn drop_repeat(old: &Edid, new: &mut Model, number: usize) -> Option<Remark> {
    let dmts = old.modes().into_iter().filter(|it| matches!(it.origin, Origin::Dmt(_)));
    let vics = parts::vics(new).into_iter().filter_map(timing::vic);
    let by_code: Vec<_> = vics.chain(dmts.map(|listed| listed.mode)).collect();
    let drop_from = |descriptors: &mut Vec<Slot<Descriptor>>, kept: usize| {
        let repeat = |(index, slot): (usize, &Slot<Descriptor>)| match &slot.content {
            Descriptor::DetailedTiming(it) => {
                by_code.contains(&it.mode()).then(|| (index, it.mode()))
            }
            _ => None,
        };
        let (index, mode) = descriptors.iter().enumerate().skip(kept).rev().find_map(repeat)?;
        descriptors.remove(index);
        Some(Remark::RepeatDropped(mode))
    };
    let cta = parts::ctas_mut(new).nth(number)?;
    let can_lift = number == 0 && cta.descriptors.first().is_some_and(parts::is_timing);
    drop_from(&mut cta.descriptors, 0)
        .or_else(|| can_lift.then(|| drop_from(&mut new.base.content.descriptors, 1))?)
}

/// Moves the last part of a block to the start of the next, which keeps every order.
fn spill(model: &mut Model, number: usize) -> Result<(), EditError> {
    if model.ctas().count() == number + 1 {
        check_growth(model)?;
        let further = model.ctas().last().map(further_cta).unwrap_or_default();
        let mut further: Slot<Extension> = described(further)?;
        if let Extension::Cta(cta) = &mut further.content {
            cta.data_blocks = (cta.revision >= CTA_REVISION).then(Vec::new);
        }
        model.extensions.push(further);
    }
    let mut ctas = parts::ctas_mut(model).skip(number);
    let Some((full, next)) = ctas.next().zip(ctas.next()) else { return Ok(()) };
    match full.descriptors.pop() {
        Some(descriptor) => next.descriptors.insert(0, descriptor),
        None => {
            let block = full.data_blocks.as_mut().and_then(Vec::pop);
            next.data_blocks.get_or_insert_default().splice(..0, block);
        }
    }
    Ok(())
}
