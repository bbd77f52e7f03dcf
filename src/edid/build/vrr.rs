//! The range of variable refresh, in every block that states one.

use super::outcome::NO_VRR_RANGE;
use super::parts::{self, has, only};
use super::{EditError, Edited, link};
use crate::edid::base::{Descriptor, Formula, RangeLimits};
use crate::edid::cta::{DataBlock, HdmiForum};
use crate::edid::field::{Set, Slot};
use crate::edid::{Model, displayid};

#[derive(Clone, Copy)]
pub(super) struct VrrRange {
    pub min_hz: u16,
    pub max_hz: u16,
}

impl VrrRange {
    fn refusal(self, reason: &str) -> EditError {
        EditError::Vrr { min_hz: self.min_hz, max_hz: self.max_hz, reason: reason.into() }
    }

    /// One of its ends, for a field of one byte.
    fn byte(self, hz: u16) -> Result<u8, EditError> {
        hz.try_into().map_err(|_| self.refusal("a vendor's block holds at most 255 Hz"))
    }
}

/// Gives a display that states no range a place for one: HDMI's if it has that, else DisplayPort's.
pub(super) fn introduce(model: &mut Model, range: VrrRange) -> Result<(), EditError> {
    if has!(model, Hdmi) {
        if parts::forum(model).is_none() {
            link::add_forum(model);
        }
        return parts::forums_mut(model).try_for_each(|forum| set_in_forum(forum, range));
    }
    let is_limits_only = |limits: &RangeLimits| matches!(limits.formula, Formula::LimitsOnly(_));
    if model.base.is_1_4() && model.base.range_limits().is_some_and(is_limits_only) {
        model.base.content.features.continuous_frequency = true;
        for limits in limits_mut(model) {
            (limits.min_refresh_hz, limits.max_refresh_hz) = (range.min_hz, range.max_hz);
        }
    }
    Ok(())
}

pub(super) fn set(edited: &mut Edited, range: VrrRange) -> Result<(), EditError> {
    let VrrRange { min_hz, max_hz } = range;
    if min_hz == 0 || min_hz >= max_hz {
        return Err(range.refusal("the minimum must be above 0 and below the maximum"));
    }
    edited.try_change(|model| {
        let is_in_base = model.adaptive_limits().is_some();
        let is_in_cta = set_in_cta(model, range)?;
        let is_in_displayid = set_in_displayid(model, range);
        if !is_in_base && !is_in_cta && !is_in_displayid {
            return Err(range.refusal(NO_VRR_RANGE));
        }
        // Other range limits are those of the fixed modes too, such as 24 Hz, and only widen.
        let capped_hz = if model.base.is_1_4() { max_hz } else { max_hz.min(u8::MAX.into()) };
        let has_g_sync = only!(model.cta_blocks(), Nvidia).any(|it| it.min_refresh_hz.is_some());
        for limits in limits_mut(model) {
            limits.min_refresh_hz =
                if is_in_base { min_hz } else { min_hz.min(limits.min_refresh_hz) };
            limits.max_refresh_hz = if is_in_base || has_g_sync {
                max_hz
            } else {
                capped_hz.max(limits.max_refresh_hz)
            };
        }
        Ok(())
    })
}

fn limits_mut(model: &mut Model) -> impl Iterator<Item = &mut RangeLimits> {
    model.base.content.descriptors.iter_mut().filter_map(|slot| match &mut slot.content {
        Descriptor::RangeLimits(limits) => Some(limits),
        _ => None,
    })
}

fn set_in_forum(forum: &mut HdmiForum, range: VrrRange) -> Result<(), EditError> {
    // The range comes after these flags, so it cannot be stated without them.
    forum.timing_features.get_or_insert(Set::default());
    (forum.vrr_min_hz, forum.vrr_max_hz) = (Some(range.byte(range.min_hz)?), Some(range.max_hz));
    Ok(())
}

/// Says whether any block took the range.
fn set_in_cta(model: &mut Model, range: VrrRange) -> Result<bool, EditError> {
    let VrrRange { min_hz, max_hz } = range;
    let mut is_stated = false;
    for block in parts::blocks_mut(model) {
        match block {
            DataBlock::HdmiForum(forum) | DataBlock::HdmiSink(forum)
                if forum.vrr_min_hz.is_some_and(|hz| hz > 0) =>
            {
                set_in_forum(forum, range)?;
            }
            DataBlock::FreeSync(it) if it.min_refresh_hz > 0 => {
                it.min_refresh_hz = range.byte(min_hz)?;
                it.max_refresh_hz = match &mut it.extended_max_refresh_hz {
                    Some(extended_hz) => {
                        *extended_hz = max_hz;
                        max_hz.try_into().unwrap_or(u8::MAX)
                    }
                    None => range.byte(max_hz)?,
                };
            }
            // G-SYNC's block has only a minimum, and the range limits have the maximum.
            DataBlock::Nvidia(it) if it.min_refresh_hz.is_some() => {
                it.min_refresh_hz = Some(range.byte(min_hz)?);
            }
            _ => continue,
        }
        is_stated = true;
    }
    Ok(is_stated)
}

/// Says whether any block took the range.
fn set_in_displayid(model: &mut Model, VrrRange { min_hz, max_hz }: VrrRange) -> bool {
    let mut is_stated = false;
    for block in parts::displayid_blocks_mut(model) {
        match block {
            displayid::DataBlock::DynamicRange(it) => {
                (it.min_refresh_hz, it.max_refresh_hz) = (min_hz, max_hz)
            }
            displayid::DataBlock::AdaptiveSync(sync) => {
                for Slot { content: it, .. } in &mut sync.ranges {
                    (it.min_refresh_hz, it.max_refresh_hz) = (min_hz, max_hz);
                }
            }
            _ => continue,
        }
        is_stated = true;
    }
    is_stated
}
