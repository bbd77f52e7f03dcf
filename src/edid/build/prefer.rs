//! Making one mode the preferred one, in every block that has a say.

use std::cmp::Reverse;
use std::mem;

use serde_json::json;

use super::commit::changed;
use super::outcome::chosen;
use super::parts::{self, described, only};
use super::{EditError, Edited, ModeChoice, Remark, identity, place, room, timings};
use crate::edid::base::{DESCRIPTOR, Descriptor, Signal};
use crate::edid::cta::{DataBlock, FormatReference};
use crate::edid::extension::Extension;
use crate::edid::field::{Codec, Slot, Writer};
use crate::edid::{Edid, ListedMode, Model, Origin};
use crate::timing::{self, Mode};

pub(super) fn choice(edited: &mut Edited, choice: &ModeChoice) -> Result<(), EditError> {
    edited.remarks.retain(|remark| !matches!(remark, Remark::NowPreferred(_)));
    let all = edited.edid.modes();
    let mode = match choice.mode() {
        Some(mode) if choice.vic().is_none() || choice.among(&all).is_empty() => {
            timings::checked(&mode)?
        }
        _ => {
            let found = chosen(choice, &all).map_err(|it| EditError::NothingToPrefer(it.into()))?;
            best(found, choice)?
        }
    };
    if !all.iter().any(|listed| timings::is_same(&listed.mode, &mode)) {
        if !place::add_as_vic(edited, &mode, choice.vic())? && descriptor(edited, &mode).is_none() {
            place::add_detailed(edited, mode, true)?;
        }
        place::settle(edited, &mode)?;
    }
    // An HDMI VIC cannot be named as preferred, and the VIC of the same timing can.
    if descriptor(edited, &mode).is_none() && listed_vic(edited, &mode).is_none() {
        place::add_as_vic(edited, &mode, choice.vic())?;
    }
    if !mark(edited, &mode, choice.vic())? {
        let first = edited.edid.base().detailed_timings().next();
        edited.remarks.extend(first.map(|first| Remark::Fallback(first.mode())));
    }
    Ok(())
}

/// Of several, the fastest progressive one; of equals, the one that the EDID spells out.
fn best(found: Vec<&ListedMode>, choice: &ModeChoice) -> Result<Mode, EditError> {
    let rank = |it: &&ListedMode| {
        let hz = it.mode.refresh_hz().unwrap_or_default().round() as u32;
        (it.mode.interlaced, Reverse(hz), !it.is_detailed())
    };
    let full = found.iter().copied().filter(|it| !matches!(it.origin, Origin::Vic420(_)));
    full.min_by_key(rank).map(|listed| listed.mode).ok_or_else(|| EditError::Mode {
        mode: found[0].mode,
        reason: format!(
            "the display takes {choice} only as YCbCr 4:2:0, and a preferred timing promises RGB"
        ),
    })
}

fn listed_vic(edited: &Edited, mode: &Mode) -> Option<u8> {
    let is_it = |code: &u8| timing::vic(*code).is_some_and(|it| timings::is_same(&it, mode));
    parts::vics(edited.edid.model()).into_iter().find(is_it)
}

/// Marks `mode` everywhere, and says whether the base block can hold it.
pub(super) fn mark(edited: &mut Edited, mode: &Mode, vic: Option<u8>) -> Result<bool, EditError> {
    let listed = parts::vics(edited.edid.model());
    let vic = vic.filter(|vic| listed.contains(vic)).or_else(|| listed_vic(edited, mode));
    edited.change(|model| lead_video_blocks(model, vic, mode))?;
    let is_first = put_first(edited, mode)?;
    edited.change(|model| lead_format_preference(model, vic, is_first))?;

    // A VIC is preferred as it is, where DisplayID would take a block that has no room.
    let model = edited.edid.model();
    let may_add = model.displayids().count() > 0 || room::check_growth(model).is_ok();
    let needs_displayid = !is_first && (vic.is_none() || may_add);
    mark_in_displayid(edited, mode, needs_displayid || is_marked_in_displayid(&edited.edid))?;
    Ok(is_first)
}

/// Puts `vic` first. Sources also favour a native VIC, so no other size stays one.
fn lead_video_blocks(model: &mut Model, vic: Option<u8>, mode: &Mode) -> Result<(), EditError> {
    let may_be_native = parts::may_be_native(model, mode);
    let mut codes: Vec<_> = parts::video_codes_mut(model).collect();
    let place = codes.iter().position(|code| Some(code.vic) == vic).unwrap_or(0);
    if let Some((first, rest)) = codes.split_first_mut() {
        rest[..place].iter_mut().for_each(|code| mem::swap(*first, *code));
    }
    for code in codes {
        code.native &= may_be_native
            && timing::vic(code.vic).is_some_and(|it| it.resolution() == mode.resolution());
    }
    Ok(())
}

fn lead_format_preference(
    model: &mut Model,
    vic: Option<u8>,
    is_first_timing: bool,
) -> Result<(), EditError> {
    let name = vic.map(|vic| format!("VIC {vic}")).or(is_first_timing.then(|| "DTD 1".into()));
    let reference: Option<FormatReference> = name.as_ref().and_then(|name| name.parse().ok());
    let has_block = only!(model.cta_blocks(), FormatPreference).count() > 0;
    parts::retain_blocks(model, |block| {
        let DataBlock::FormatPreference(preference) = block else { return true };
        preference.formats.retain(|other| Some(*other) != reference);
        preference.formats.splice(..0, reference);
        // A list that cannot name the mode would overrule it.
        reference.is_some()
    });
    if let Some(name) = name.filter(|_| !has_block && !is_first_timing) {
        let block = json!({ "type": "format_preference", "formats": [name, "DTD 1"] });
        room::add_described(model, block)?;
    }
    Ok(())
}

/// `mode` as a detailed timing, if one can hold it.
fn descriptor(edited: &Edited, mode: &Mode) -> Option<Slot<Descriptor>> {
    let size_mm = identity::size_mm(&edited.edid);
    let descriptor = described(timings::detailed(&mode.without_borders(), size_mm)).ok()?;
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

/// Makes `mode` the first detailed timing, if one can hold it. The others move down by one.
pub(super) fn put_first(edited: &mut Edited, mode: &Mode) -> Result<bool, EditError> {
    let Some(new) = descriptor(edited, mode) else { return Ok(false) };
    let mut model = edited.edid.model().clone();
    let is_it = |it: &ListedMode| it.is_detailed() && timings::is_same(&it.mode, mode);
    let modes = edited.edid.modes();
    let in_base = modes.iter().filter(|it| it.block == 0 && it.is_detailed()).position(is_it);
    let is_first_already =
        in_base == Some(0) && model.base.descriptors.first().is_some_and(is_real);
    let mut homeless = None;
    if !is_first_already {
        copy_borrowed_signal(&mut model);
        homeless = shift_in(&mut model, new, mode, in_base);
    }
    model.base.content.features.preferred_timing = true;
    edited.commit(model)?;
    if let Some(Descriptor::DetailedTiming(timing)) = homeless.map(|slot| slot.content) {
        let displaced = timing.mode().without_borders();
        if !edited.edid.modes().iter().any(|listed| timings::is_same(&listed.mode, &displaced)) {
            place::add_detailed(edited, displaced, false)?;
        }
    }
    edited.change(|model| outrank_vics(model, mode))?;
    Ok(true)
}

fn is_real(descriptor: &Slot<Descriptor>) -> bool {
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
    let mut places = (0..descriptors.len()).filter(|index| is_real(&descriptors[*index]));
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
    let homeless = room::in_base(base, own.unwrap_or(new)).map(|timing| {
        let last = room::after_timings(&base.descriptors).saturating_sub(1);
        mem::replace(&mut base.descriptors[last], timing)
    });
    let count = room::after_timings(&base.descriptors);
    base.descriptors[..count].rotate_right(1);
    let homeless = homeless.filter(is_real)?;
    match parts::ctas_mut(model).next() {
        Some(cta) => cta.descriptors.insert(0, homeless),
        None => return Some(homeless),
    }
    None
}

/// With no native timing, CTA-861 ranks the first VIC above the first timing, unless a format
/// preference says otherwise.
fn outrank_vics(model: &mut Model, mode: &Mode) -> Result<(), EditError> {
    let first_vic = parts::vics(model).first().and_then(|vic| timing::vic(*vic));
    let is_outranked = first_vic.is_some_and(|first| !timings::is_same(&first, mode));
    if !is_outranked || only!(model.cta_blocks(), FormatPreference).count() > 0 {
        return Ok(());
    }
    if !parts::may_be_native(model, mode) {
        let block = json!({ "type": "format_preference", "formats": ["DTD 1"] });
        return Ok(room::add_described(model, block)?);
    }
    for features in parts::ctas_mut(model).filter_map(|cta| cta.features.as_mut()) {
        features.native_timings = features.native_timings.max(1);
    }
    Ok(())
}

fn in_displayid(edid: &Edid, listed: &ListedMode) -> bool {
    let extension = listed.block.checked_sub(1).and_then(|it| edid.model().extensions.get(it));
    extension.is_some_and(|extension| matches!(extension.content, Extension::DisplayId(_)))
}

pub(super) fn is_marked_in_displayid(edid: &Edid) -> bool {
    edid.modes().iter().any(|listed| listed.preferred && in_displayid(edid, listed))
}

/// Leaves DisplayID's flag on `mode` alone. If `must` be, it is added there to bear the flag.
pub(super) fn mark_in_displayid(
    edited: &mut Edited,
    mode: &Mode,
    must: bool,
) -> Result<(), EditError> {
    let all = edited.edid.modes();
    let own: Vec<_> = all.iter().filter(|listed| in_displayid(&edited.edid, listed)).collect();
    let mut is_marked = false;
    let marked = changed(&edited.edid, |description| {
        for (listed, path) in own.iter().zip(parts::paths(&edited.edid, &own)) {
            if let Some(flag) = parts::at(description, &format!("{path}.preferred")) {
                let is_it = !is_marked && timings::is_same(&listed.mode, mode);
                (*flag, is_marked) = (is_it.into(), is_marked || is_it);
            }
        }
    })?;
    edited.accept(marked);
    if must && !is_marked {
        place::add_to_displayid(edited, mode.without_borders())?;
    }
    Ok(())
}
