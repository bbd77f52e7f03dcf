//! The range of variable refresh, in every block that states one.

use super::parts::{self, only};
use super::{EditError, Edited, link};
use crate::edid::Model;
use crate::edid::base::{Descriptor, Formula, RangeLimits};
use crate::edid::cta::{DataBlock, HdmiForum};
use crate::edid::displayid;
use crate::edid::field::Slot;

/// Gives a display that states no range a place for one: HDMI's if it has that, else DisplayPort's.
pub(super) fn introduce(model: &mut Model, range_hz: (u16, u16)) -> Result<(), EditError> {
    let is_limits_only = |limits: &RangeLimits| matches!(limits.formula, Formula::LimitsOnly(_));
    if parts::has_hdmi(model) {
        if parts::forum(model).is_none() {
            link::add_forum(model)?;
        }
        return parts::forums_mut(model).try_for_each(|forum| in_forum(forum, range_hz));
    }
    if model.base.is_1_4() && model.base.range_limits().is_some_and(is_limits_only) {
        model.base.content.features.continuous_frequency = true;
        limits_mut(model).for_each(|it| (it.min_refresh_hz, it.max_refresh_hz) = range_hz);
    }
    Ok(())
}

pub(super) fn set(edited: &mut Edited, range_hz: (u16, u16)) -> Result<(), EditError> {
    let (min_hz, max_hz) = range_hz;
    if min_hz == 0 || min_hz >= max_hz {
        return Err(refusal(range_hz, "the minimum must be above 0 and below the maximum"));
    }
    edited.change(|model| {
        let is_in_base = model.adaptive_limits().is_some();
        if !(is_in_base | in_cta(model, range_hz)? | in_displayid(model, range_hz)) {
            let reason = "no block states a range of variable refresh; copy one with --copy vrr";
            return Err(refusal(range_hz, reason));
        }
        // Other range limits are those of the fixed modes too, such as 24 Hz, and only widen.
        let most_hz = if model.base.is_1_4() { max_hz } else { max_hz.min(u8::MAX.into()) };
        let has_g_sync = only!(model.cta_blocks(), Nvidia).any(|it| it.min_refresh_hz.is_some());
        for limits in limits_mut(model) {
            limits.min_refresh_hz =
                if is_in_base { min_hz } else { min_hz.min(limits.min_refresh_hz) };
            limits.max_refresh_hz =
                if is_in_base || has_g_sync { max_hz } else { most_hz.max(limits.max_refresh_hz) };
        }
        Ok(())
    })
}

fn refusal((min_hz, max_hz): (u16, u16), reason: &str) -> EditError {
    EditError::Vrr { min_hz, max_hz, reason: reason.into() }
}

fn limits_mut(model: &mut Model) -> impl Iterator<Item = &mut RangeLimits> {
    model.base.content.descriptors.iter_mut().filter_map(|slot| match &mut slot.content {
        Descriptor::RangeLimits(limits) => Some(limits),
        _ => None,
    })
}

fn as_byte(hz: u16, range_hz: (u16, u16)) -> Result<u8, EditError> {
    hz.try_into().map_err(|_| refusal(range_hz, "a vendor's block holds at most 255 Hz"))
}

fn in_forum(forum: &mut HdmiForum, range_hz: (u16, u16)) -> Result<(), EditError> {
    forum.timing_features.get_or_insert_with(|| [].into_iter().collect());
    (forum.vrr_min_hz, forum.vrr_max_hz) = (Some(as_byte(range_hz.0, range_hz)?), Some(range_hz.1));
    Ok(())
}

/// Says whether any block took the range.
fn in_cta(model: &mut Model, range_hz: (u16, u16)) -> Result<bool, EditError> {
    let (min_hz, max_hz) = (as_byte(range_hz.0, range_hz), range_hz.1);
    let mut is_stated = false;
    for block in parts::blocks_mut(model) {
        match block {
            DataBlock::HdmiForum(forum) | DataBlock::HdmiSink(forum)
                if forum.vrr_min_hz.is_some_and(|hz| hz > 0) =>
            {
                in_forum(forum, range_hz)?;
            }
            DataBlock::FreeSync(it) if it.min_refresh_hz > 0 => {
                let short_hz = it.extended_max_refresh_hz.as_mut().map_or(max_hz, |wide_hz| {
                    *wide_hz = max_hz;
                    max_hz.min(u8::MAX.into())
                });
                (it.min_refresh_hz, it.max_refresh_hz) =
                    (min_hz.clone()?, as_byte(short_hz, range_hz)?);
            }
            _ => continue,
        }
        is_stated = true;
    }
    // G-SYNC's block has only a minimum, and the range limits have the maximum.
    for stated_hz in only!(parts::blocks_mut(model), Nvidia).flat_map(|it| &mut it.min_refresh_hz) {
        (*stated_hz, is_stated) = (min_hz.clone()?, true);
    }
    Ok(is_stated)
}

/// Says whether any block took the range.
fn in_displayid(model: &mut Model, range_hz: (u16, u16)) -> bool {
    let mut is_stated = false;
    for block in parts::displayid_blocks_mut(model) {
        match block {
            displayid::DataBlock::DynamicRange(it) => {
                (it.min_refresh_hz, it.max_refresh_hz) = range_hz
            }
            displayid::DataBlock::AdaptiveSync(sync) => {
                for Slot { content: it, .. } in &mut sync.ranges {
                    (it.min_refresh_hz, it.max_refresh_hz) = range_hz;
                }
            }
            _ => continue,
        }
        is_stated = true;
    }
    is_stated
}
