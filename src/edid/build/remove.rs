//! Taking modes out, wherever they are listed.

use super::outcome::chosen;
use super::strike::Struck;
use super::{
    EditError, Edited, ModeChoice, Remark, first_timing, identity, parts, place, prefer, timings,
};
use crate::edid::{ListedMode, Origin};
use crate::timing::Mode;

/// `heir` is the mode to prefer if the preferred one goes.
pub(super) fn modes(
    edited: &mut Edited,
    choice: &ModeChoice,
    heir: Option<Mode>,
) -> Result<(), EditError> {
    let mut copy = edited.edid.clone();
    let all = copy.modes();
    let unwanted = chosen(choice, &all)?;
    let left_count = all.len() - unwanted.len();
    if left_count == 0 && heir.is_none() {
        return Err(EditError::LastMode { choice: choice.clone() });
    }
    let loses_first = unwanted[0].origin == Origin::Detailed(1) && unwanted[0].block == 0;
    let marked =
        unwanted.iter().find(|listed| listed.preferred && listed.block > 0).map(|it| it.mode);
    let had_marked_section = prefer::is_marked_in_displayid(&edited.edid);

    let size_mm = identity::first_size_mm(&edited.edid);
    if loses_first {
        first_timing::copy_borrowed_signal(&mut copy.model);
    }
    Struck::new(&all, &unwanted).out_of(&mut copy.model);
    edited.commit(*copy.model)?;
    if edited.edid.modes().len() != left_count {
        let reason = "its entry offers other modes too".into();
        return Err(EditError::NotRemovable { choice: choice.clone(), reason });
    }
    if loses_first {
        replace_first(edited, &unwanted[0].mode, heir)?;
        identity::keep_size(edited, size_mm)?;
    }
    match marked.filter(|_| had_marked_section && !prefer::is_marked_in_displayid(&edited.edid)) {
        Some(lost) => replace_marked(edited, &lost),
        None => Ok(()),
    }
}

/// What is left to prefer, the most like `lost` first: its size, then the next in line, then the
/// largest.
fn successors(edited: &Edited, lost: &Mode) -> Vec<ListedMode> {
    let mut modes = edited.edid.modes();
    modes.retain(|it| !parts::is_only_420(it) && it.mode.defect().is_none());
    modes.sort_by_key(|ListedMode { mode, origin, block, .. }| {
        let rate_gap_hz =
            (mode.refresh_hz().unwrap_or(0.0) - lost.refresh_hz().unwrap_or(0.0)).abs();
        let has_other_size = mode.resolution() != lost.resolution();
        (
            has_other_size,
            has_other_size && (*origin, *block) != (Origin::Detailed(1), 0),
            mode.interlaced,
            -i64::from(mode.h.active) * i64::from(mode.v.active),
            rate_gap_hz.round() as u32,
        )
    });
    modes
}

/// An EDID should start with a timing, and that is the preferred one.
fn replace_first(edited: &mut Edited, lost: &Mode, heir: Option<Mode>) -> Result<(), EditError> {
    if let Some(heir) = heir.as_ref().map(timings::checked).transpose()?
        && first_timing::put(edited, &heir)?
    {
        return Ok(place::settle(edited, &heir)?);
    }
    for ListedMode { mode, .. } in successors(edited, lost) {
        if first_timing::put(edited, &mode)? {
            edited.remarks.push(Remark::NowPreferred(mode));
            return Ok(());
        }
    }
    // Many laptops' fast mode is beyond a detailed timing, and DisplayID alone can then prefer it.
    let spelt_out = successors(edited, lost).into_iter().find(|it| it.is_detailed());
    let Some(mode) = heir.or(spelt_out.map(|it| it.mode)) else {
        return Err(EditError::LastMode { choice: (*lost).into() });
    };
    edited.remarks.extend([Remark::NowPreferred(mode), Remark::NoBaseTiming]);
    prefer::mark_in_displayid(edited, &mode, true)?;
    Ok(place::settle(edited, &mode)?)
}

/// DisplayID must prefer a timing too.
fn replace_marked(edited: &mut Edited, lost: &Mode) -> Result<(), EditError> {
    let Some(&ListedMode { mode, .. }) = successors(edited, lost).first() else { return Ok(()) };
    if !edited.remarks.contains(&Remark::NowPreferred(mode)) {
        edited.remarks.push(Remark::NowPreferred(mode));
    }
    prefer::mark_in_displayid(edited, &mode, true)
}
