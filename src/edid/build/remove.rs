//! Taking modes out, wherever they are listed.

use serde_json::json;

use super::outcome::chosen;
use super::parts::{self, at};
use super::{EditError, Edited, ModeChoice, Remark, first_timing, place, prefer, timings};
use crate::edid::field::{Json, Value};
use crate::edid::{Edid, ListedMode, Origin};
use crate::timing::{self, ESTABLISHED, ESTABLISHED_III, EstablishedMode, Mode};

/// How far a CVT timing's rate can be from the one that its code names.
const CVT_RATE_TOLERANCE_HZ: f64 = 2.0;

/// `heir` is the mode to prefer if the preferred one goes.
pub(super) fn modes(
    edited: &mut Edited,
    choice: &ModeChoice,
    heir: Option<Mode>,
) -> Result<(), EditError> {
    let all = edited.edid.modes();
    let doomed = chosen(choice, &all)?;
    let left_count = all.len() - doomed.len();
    if left_count == 0 && heir.is_none() {
        return Err(EditError::LastMode { choice: choice.clone() });
    }
    let loses_first = doomed[0].origin == Origin::Detailed(1) && doomed[0].block == 0;
    let marked =
        doomed.iter().find(|listed| listed.preferred && listed.block > 0).map(|it| it.mode);
    let had_marked_section = prefer::is_marked_in_displayid(&edited.edid);

    let mut model = edited.edid.model().clone();
    if loses_first {
        first_timing::copy_borrowed_signal(&mut model);
    }
    let mut description = model.to_json();
    strike_out(&mut description, &edited.edid, &all, doomed.clone());
    edited.commit(parts::described(description)?)?;
    if edited.edid.modes().len() != left_count {
        let reason = "its entry offers other modes too; change that entry with --set".into();
        return Err(EditError::NotRemovable { choice: choice.clone(), reason });
    }
    if loses_first {
        replace_first(edited, &doomed[0].mode, heir)?;
    }
    match marked.filter(|_| had_marked_section && !prefer::is_marked_in_displayid(&edited.edid)) {
        Some(lost) => replace_marked(edited, &lost),
        None => Ok(()),
    }
}

/// Takes the `doomed`, which are some of `all` the modes of `edid`, out of its `description`.
fn strike_out(
    description: &mut Json,
    edid: &Edid,
    all: &[ListedMode],
    mut doomed: Vec<&ListedMode>,
) {
    // One entry may offer several modes, as a CVT code does.
    let is_kept = |listed: &&ListedMode| !doomed.iter().any(|it| std::ptr::eq(*it, *listed));
    let kept_entries: Vec<_> = all.iter().filter(is_kept).map(|listed| listed.entry).collect();
    doomed.dedup_by(|one, other| one.entry == other.entry && !kept_entries.contains(&one.entry));
    // From the end, so that the paths still to come stay right.
    for (listed, path) in doomed.iter().zip(parts::paths(edid, &doomed)).rev() {
        if kept_entries.contains(&listed.entry) {
            clear_flag(description, &path, &listed.mode);
        } else {
            take_out(description, &path);
        }
    }
}

/// Removes the entry at `path`, and then the block or descriptor that is left with none.
fn take_out(description: &mut Json, path: &str) -> Option<()> {
    // A type VII block of CTA-861 is its one timing.
    let path = path.strip_suffix(".timing").unwrap_or(path);
    let list_path = match path.strip_suffix(']').and_then(|path| path.rsplit_once('[')) {
        None => at(description, path)?.as_array_mut().map(Vec::clear).map(|()| path)?,
        Some((list_path, index)) => {
            let entries = at(description, list_path)?.as_array_mut()?;
            let index = index.parse().ok().filter(|index| *index < entries.len())?;
            entries.remove(index);
            if list_path == "base.descriptors" {
                // Laptops' descriptors are known by their places, so only timings move up.
                let later =
                    entries[index..].iter().take_while(|it| it["type"] == "detailed_timing");
                entries.insert(index + later.count(), json!({ "type": "dummy" }));
            }
            entries.is_empty().then_some(list_path)?
        }
    };
    let (owner, key) = list_path.rsplit_once('.')?;
    let is_all_it_holds = matches!(key, "formats" | "timings" | "codes");
    is_all_it_holds.then(|| take_out(description, owner))?
}

/// Clears the flag of `mode` among established timings, or among the rates of a CVT code.
fn clear_flag(description: &mut Json, path: &str, mode: &Mode) -> Option<()> {
    let entry = at(description, path)?;
    if let Json::Array(flags) = entry {
        let is_it = |meaning: &EstablishedMode| match *meaning {
            EstablishedMode::Dmt(id) => timing::dmt(id) == Some(*mode),
            EstablishedMode::Legacy(legacy) => legacy == *mode,
        };
        for (_, name, meaning) in ESTABLISHED.iter().chain(ESTABLISHED_III) {
            flags.retain(|flag| flag != name || !is_it(meaning));
        }
        return Some(());
    }
    // A rate is spelt as in "60 Hz".
    let hz = |rate: &Json| rate.as_str()?.split(' ').next()?.parse::<u8>().ok();
    let own_hz = mode.refresh_hz()?;
    let rates = entry.get_mut("rates")?.as_array_mut()?;
    rates.retain(|it| {
        hz(it).is_none_or(|hz| (f64::from(hz) - own_hz).abs() > CVT_RATE_TOLERANCE_HZ)
    });
    let left: Vec<_> = rates.iter().filter_map(hz).collect();
    if !left.iter().any(|hz| entry["preferred_refresh_hz"] == *hz) {
        entry["preferred_refresh_hz"] = (*left.first()?).into();
    }
    Some(())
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

/// An EDID must start with a timing, and that is the preferred one.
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
    Err(EditError::LastMode { choice: (*lost).into() })
}

/// DisplayID must prefer a timing too.
fn replace_marked(edited: &mut Edited, lost: &Mode) -> Result<(), EditError> {
    let Some(&ListedMode { mode, .. }) = successors(edited, lost).first() else { return Ok(()) };
    if !edited.remarks.contains(&Remark::NowPreferred(mode)) {
        edited.remarks.push(Remark::NowPreferred(mode));
    }
    prefer::mark_in_displayid(edited, &mode, true)
}
