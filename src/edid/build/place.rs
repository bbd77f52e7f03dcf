//! Finding room for one more mode.

use super::{EditError, Edited, Remark, changed, identity, insert, range, timings};
use crate::edid::base::{Base, Descriptor};
use crate::edid::field::Json;
use crate::edid::{EncodeError, Encoded};
use crate::timing::Mode;

const BASE_DESCRIPTORS: usize = 4;

/// edid-decode takes a detailed timing with a slower clock for junk.
const LEAST_USUAL_CLOCK_KHZ: u32 = 10_000;

pub(super) fn add(edited: &mut Edited, mode: Mode, _preferred: bool) -> Result<(), EditError> {
    let base = edited.edid.base();
    let index = free_descriptor(base)
        .ok_or_else(|| EditError::Mode { mode, reason: "no descriptor is free".into() })?;
    let timing = timings::detailed(&mode, identity::size_mm(&edited.edid));
    let encoded: Encoded = changed(&edited.edid, |description| {
        replace(&mut description["base"]["descriptors"], index, index.min(1), timing);
    })?;
    edited.accept(encoded);
    Ok(settle(edited, &mode)?)
}

/// Does what follows from `mode` having been added.
pub(super) fn settle(edited: &mut Edited, mode: &Mode) -> Result<(), EncodeError> {
    let stored = timings::find(&edited.edid, mode).map_or(*mode, |listed| listed.mode);
    if stored.pixel_clock_khz < LEAST_USUAL_CLOCK_KHZ {
        edited.remarks.push(Remark::SlowClock(stored));
    }
    range::widen(edited, &stored)
}

/// The index of a descriptor that says nothing. It may be one past the end of the list.
pub(super) fn free_descriptor(base: &Base) -> Option<usize> {
    let is_free = |descriptor: &Descriptor| match descriptor {
        Descriptor::Dummy(_) => true,
        Descriptor::Manufacturer(own) => own.tag == 0 && own.data_hex.is_empty(),
        _ => false,
    };
    let past_end = Some(base.descriptors.len()).filter(|index| *index < BASE_DESCRIPTORS);
    base.descriptors().position(is_free).or(past_end)
}

/// Takes out the descriptor at `old`, if there is one, and puts `descriptor` in at `new`.
pub(super) fn replace(descriptors: &mut Json, old: usize, new: usize, descriptor: Json) {
    if let Some(entries) = descriptors.as_array_mut().filter(|entries| old < entries.len()) {
        entries.remove(old);
    }
    insert(descriptors, Some(new), descriptor);
}
