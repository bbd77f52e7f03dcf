//! The first detailed timing of the base block, which is the preferred one to most sources.

use std::mem;

use super::parts::{self, has};
use super::{EditError, Edited, identity, place, room, timings};
use crate::edid::base::{DESCRIPTOR, Descriptor, Signal};
use crate::edid::cta::Referent;
use crate::edid::field::{Codec, Slot, Writer};
use crate::edid::{Edid, ListedMode, Model};
use crate::timing::{self, Mode};

/// `mode` as a detailed timing, if one can hold it.
pub(super) fn descriptor(edid: &Edid, mode: &Mode) -> Option<Slot<Descriptor>> {
    let size_mm = identity::first_size_mm(edid);
    let descriptor = timings::detailed(&mode.without_borders(), size_mm);
    DESCRIPTOR.write(&descriptor, &mut Writer::new()).ok().map(|()| descriptor)
}

/// SPWG's second timing takes its signal from the first, and needs its own before either moves.
pub(super) fn copy_borrowed_signal(model: &mut Model) {
    if let [first, second, ..] = &mut model.base.content.descriptors[..]
        && let Descriptor::DetailedTiming(first) = &first.content
        && let Descriptor::DetailedTiming(second) = &mut second.content
        && matches!(second.signal, Signal::Spwg(_))
    {
        second.signal = first.signal.clone();
    }
}

/// Makes `mode` the first detailed timing, and says whether one can hold it. The others move down.
pub(super) fn put(edited: &mut Edited, mode: &Mode) -> Result<bool, EditError> {
    let Some(new) = descriptor(&edited.edid, mode) else { return Ok(false) };
    let mut model = edited.edid.model().clone();
    let is_it = |it: &ListedMode| it.is_detailed() && timings::is_same(&it.mode, mode);
    let modes = edited.edid.modes();
    let in_base = modes.iter().filter(|it| it.block == 0 && it.is_detailed()).position(is_it);
    let is_first_already =
        in_base == Some(0) && model.base.descriptors.first().is_some_and(is_real_timing);
    let mut pushed_out = None;
    if !is_first_already {
        copy_borrowed_signal(&mut model);
        pushed_out = shift_in(&mut model, new, mode, in_base);
    }
    model.base.content.features.preferred_timing = true;
    edited.commit(model)?;
    if let Some(Descriptor::DetailedTiming(timing)) = pushed_out.map(|slot| slot.content) {
        let displaced = timing.mode().without_borders();
        if !timings::is_listed(&edited.edid, &displaced) {
            place::add_detailed(edited, displaced, false)?;
        }
    }
    edited.change(|model| outrank_vics(model, mode))?;
    Ok(true)
}

fn is_real_timing(descriptor: &Slot<Descriptor>) -> bool {
    matches!(&descriptor.content, Descriptor::DetailedTiming(timing) if !timing.is_filler())
}

/// Puts the EDID's own descriptor of `mode` first, or else `new`. Gives the timing that is pushed
/// out of the base block, unless a CTA-861 block takes it.
fn shift_in(
    model: &mut Model,
    new: Slot<Descriptor>,
    mode: &Mode,
    place_in_base: Option<usize>,
) -> Option<Slot<Descriptor>> {
    let descriptors = &mut model.base.content.descriptors;
    let mut places = (0..descriptors.len()).filter(|index| is_real_timing(&descriptors[*index]));
    if let Some(index) = place_in_base.and_then(|place| places.nth(place)) {
        descriptors[..=index].rotate_right(1);
        return None;
    }
    let own = parts::ctas_mut(model).find_map(|cta| {
        let index = cta.descriptors.iter().position(|slot| {
            matches!(&slot.content, Descriptor::DetailedTiming(it) if timings::is_same(&it.mode(), mode))
        })?;
        Some(cta.descriptors.remove(index))
    });
    let base = &mut model.base.content;
    let pushed_out = room::put_in_base(base, own.unwrap_or(new)).map(|timing| {
        let last = room::after_timings(&base.descriptors).saturating_sub(1);
        mem::replace(&mut base.descriptors[last], timing)
    });
    let count = room::after_timings(&base.descriptors);
    base.descriptors[..count].rotate_right(1);
    let pushed_out = pushed_out.filter(is_real_timing)?;
    match parts::ctas_mut(model).next() {
        Some(cta) => cta.descriptors.insert(0, pushed_out),
        None => return Some(pushed_out),
    }
    None
}

/// With no native timing, CTA-861 ranks the first VIC above the first timing, unless a format
/// preference says otherwise.
fn outrank_vics(model: &mut Model, mode: &Mode) {
    let first_vic = parts::vics(model).first().and_then(|vic| timing::vic(*vic));
    let is_outranked = first_vic.is_some_and(|first| !timings::is_same(&first, mode));
    if !is_outranked || has!(model, FormatPreference) {
        return;
    }
    if !parts::may_be_native(model, mode) {
        return room::add_preference(model, &[Referent::Detailed(1)]);
    }
    for features in parts::features_mut(model) {
        features.native_timings = features.native_timings.max(1);
    }
}
