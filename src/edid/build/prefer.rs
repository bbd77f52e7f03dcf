//! Making one mode the preferred one, in every block that has a say.

use std::cmp::Reverse;
use std::mem;

use super::commit::changed;
use super::outcome::chosen;
use super::parts::{self, has};
use super::{EditError, Edited, ModeChoice, Remark, first_timing, place, room, timings};
use crate::edid::cta::{DataBlock, Referent};
use crate::edid::displayid::timing::Detailed;
use crate::edid::extension::Extension;
use crate::edid::{Edid, ListedMode, Model, displayid};
use crate::timing::{self, Mode};

/// Prefers the mode that `choice` means, and first adds it if the EDID lacks it.
pub(super) fn apply(edited: &mut Edited, choice: &ModeChoice) -> Result<(), EditError> {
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
    let can_be_first = first_timing::descriptor(&edited.edid, &mode).is_some();
    if !timings::is_listed(&edited.edid, &mode) {
        if !place::add_as_vic(edited, &mode, choice.vic())? && !can_be_first {
            place::add_detailed(edited, mode, true)?;
        }
        place::settle(edited, &mode)?;
    }
    // An HDMI VIC cannot be named as preferred, and the VIC of the same timing can.
    if !can_be_first && listed_vic(edited, &mode).is_none() {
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
    let full = found.iter().copied().filter(|it| !parts::is_only_420(it));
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
    let leads = try_to_lead(edited, vic, mode)?;
    let is_first = first_timing::put(edited, mode)?;
    // The old first timing may have made room, if a VIC lists it too.
    if !leads && !try_to_lead(edited, vic, mode)? {
        edited.change(|model| lead_video_blocks(model, None, mode))?;
    }
    edited.change(|model| lead_format_preference(model, vic, is_first))?;

    // DisplayID bears the flag for what the base block cannot hold. A VIC can do without it, and
    // does if there is no room for the block.
    let model = edited.edid.model();
    let may_add = model.displayids().count() > 0 || room::check_growth(model).is_ok();
    let needs_displayid = !is_first && (vic.is_none() || may_add);
    mark_in_displayid(edited, mode, needs_displayid || is_marked_in_displayid(&edited.edid))?;
    Ok(is_first)
}

/// Says whether there was room: the 4:2:0 map grows when its VICs move down.
fn try_to_lead(edited: &mut Edited, vic: Option<u8>, mode: &Mode) -> Result<bool, EditError> {
    match edited.change(|model| lead_video_blocks(model, vic, mode)) {
        Err(EditError::NoRoom { .. }) => Ok(false),
        led => led.map(|()| true),
    }
}

/// Puts `vic` first. Sources also favour a native VIC, so no other size stays one.
fn lead_video_blocks(model: &mut Model, vic: Option<u8>, mode: &Mode) {
    let may_be_native = parts::may_be_native(model, mode);
    let mut codes: Vec<_> = parts::video_codes_mut(model).collect();
    let place = codes.iter().position(|code| Some(code.vic) == vic).unwrap_or(0);
    if let Some((first, rest)) = codes.split_first_mut() {
        // The codes may be in several blocks, so they are rotated by swaps.
        rest[..place].iter_mut().for_each(|code| mem::swap(*first, *code));
    }
    for code in codes {
        code.native &= may_be_native
            && timing::vic(code.vic).is_some_and(|it| it.resolution() == mode.resolution());
    }
}

/// Names the mode first in the format preference, which is added if nothing else can prefer it.
fn lead_format_preference(model: &mut Model, vic: Option<u8>, is_first_timing: bool) {
    let first_timing = Referent::Detailed(1);
    let referent = vic.map(Referent::Vic).or(is_first_timing.then_some(first_timing));
    let reference = referent.and_then(Referent::reference);
    let has_block = has!(model, FormatPreference);
    parts::retain_blocks(model, |block| {
        let DataBlock::FormatPreference(preference) = block else { return true };
        preference.formats.retain(|other| Some(*other) != reference);
        preference.formats.splice(..0, reference);
        // A list that cannot name the mode would overrule it.
        reference.is_some()
    });
    if let Some(referent) = referent.filter(|_| !has_block && !is_first_timing) {
        room::add_preference(model, &[referent, first_timing]);
    }
}

fn is_in_displayid(edid: &Edid, listed: &ListedMode) -> bool {
    let extension = listed.block.checked_sub(1).and_then(|it| edid.model().extensions.get(it));
    extension.is_some_and(|extension| matches!(extension.content, Extension::DisplayId(_)))
}

pub(super) fn is_marked_in_displayid(edid: &Edid) -> bool {
    edid.modes().iter().any(|listed| listed.preferred && is_in_displayid(edid, listed))
}

/// Moves DisplayID's flag to `mode`. If DisplayID lacks the mode, `add_if_absent` adds it there.
pub(super) fn mark_in_displayid(
    edited: &mut Edited,
    mode: &Mode,
    add_if_absent: bool,
) -> Result<(), EditError> {
    let mut is_marked = false;
    let mut mark = |own: Mode| {
        let is_it = !is_marked && timings::is_same(&own, mode);
        is_marked |= is_it;
        is_it
    };
    let marked = changed(&edited.edid, |model| {
        use displayid::DataBlock::{TypeI, TypeIi, TypeVi, TypeVii};
        for block in parts::displayid_blocks_mut(model) {
            match block {
                TypeI(all) => all.timings.iter_mut().for_each(|it| it.preferred = mark(it.mode())),
                TypeIi(all) => all.timings.iter_mut().for_each(|it| it.preferred = mark(it.mode())),
                TypeVi(all) => all.timings.iter_mut().for_each(|it| it.preferred = mark(it.mode())),
                TypeVii(all) => {
                    all.timings.iter_mut().for_each(|it| it.content.preferred = mark(it.mode()))
                }
                _ => {}
            }
        }
    })?;
    edited.accept(marked);
    if add_if_absent && !is_marked {
        place::add_to_displayid(edited, mode.without_borders())?;
    }
    Ok(())
}
