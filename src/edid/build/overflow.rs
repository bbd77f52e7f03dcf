//! What gives way when an edit puts more into a CTA-861 block than it holds.

use super::room::{self, used_bytes};
use super::{EditError, Remark, is_same_format, parts, references};
use crate::edid::base::Descriptor;
use crate::edid::cta::MAX_DESCRIPTORS_START;
use crate::edid::field::Slot;
use crate::edid::{Edid, Model, Origin};
use crate::timing::{self, Mode};

/// Moves what overflows a CTA-861 block of `new`, with as little change as will do.
pub(super) fn resolve(old: &Edid, new: &mut Model) -> Result<Vec<Remark>, EditError> {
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
    let is_lifted = room::put_in_base(&mut model.base.content, timing).is_none();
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
    let cta = parts::ctas_mut(new).nth(number)?;
    let can_lift = number == 0 && cta.descriptors.first().is_some_and(parts::is_timing);
    let dropped = match drop_last_of(&by_code, &mut cta.descriptors, 0) {
        // The first of the base block is the preferred timing, and stays.
        None if can_lift => drop_last_of(&by_code, &mut new.base.content.descriptors, 1),
        dropped => dropped,
    };
    dropped.map(Remark::RepeatDropped)
}

/// Removes the last descriptor from `start` on that holds one of `modes`.
fn drop_last_of(
    modes: &[Mode],
    descriptors: &mut Vec<Slot<Descriptor>>,
    start: usize,
) -> Option<Mode> {
    let (index, mode) = (start..descriptors.len()).rev().find_map(|index| {
        let Descriptor::DetailedTiming(timing) = &descriptors[index].content else { return None };
        modes.iter().any(|it| is_same_format(it, &timing.mode())).then(|| (index, timing.mode()))
    })?;
    descriptors.remove(index);
    Some(mode)
}

/// Moves the last part of a block to the start of the next, which keeps every order.
fn spill(model: &mut Model, number: usize) -> Result<(), EditError> {
    if model.ctas().count() == number + 1 {
        room::check_growth(model)?;
        let further = model.ctas().last().map(|last| room::further_cta(last, Vec::new()));
        model.extensions.extend(further);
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
