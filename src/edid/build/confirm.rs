//! Reading the result back: an edit that does not give what was asked for is refused.

use super::{Edit, EditError, Feature, ModeChoice, feature, timings};
use crate::edid::{Edid, ListedMode};
use crate::timing::Mode;

/// `modes` are those that `edit` was to add. Fields that it sets one by one come later, and may
/// undo any of this on purpose.
pub(super) fn asked_for(edit: &Edit, modes: &[Mode], edid: &Edid) -> Result<(), EditError> {
    let missed = missed_mode(edit, modes, edid).or_else(|| missed_feature(edit, edid));
    missed.map_or(Ok(()), |outcome| Err(EditError::NotAchieved { outcome }))
}

fn missed_mode(edit: &Edit, added: &[Mode], edid: &Edid) -> Option<String> {
    let listed = edid.modes();
    // A new EDID is built from its modes before any are taken out.
    let is_removed = |mode: &Mode| edit.remove_modes.iter().any(|choice| choice.may_mean(mode));
    let lost = added.iter().find(|mode| !timings::is_listed(edid, mode) && !is_removed(mode));
    let is_added = |it: &ListedMode| {
        added.iter().any(|mode| timings::is_same(mode, &it.mode))
            || edit.prefer.as_ref().is_some_and(|choice| choice.may_mean(&it.mode))
    };
    // Features bring modes of their own: 640x480 with CTA-861, and those that exist only in 4:2:0.
    let may_return = !edit.add.is_empty() || !edit.copy.is_empty();
    let is_left =
        |choice: &&ModeChoice| !may_return && !choice.exactly_among(&listed).all(is_added);
    let is_preferred =
        |choice: &&ModeChoice| listed.iter().any(|it| it.preferred && choice.may_mean(&it.mode));
    (lost.map(|mode| format!("would not list {mode}")))
        .or_else(|| Some(format!("would still list {}", edit.remove_modes.iter().find(is_left)?)))
        .or_else(|| {
            Some(format!("would not prefer {}", edit.prefer.iter().find(|it| !is_preferred(it))?))
        })
}

fn missed_feature(edit: &Edit, edid: &Edid) -> Option<String> {
    let mut wanted = edit.add.iter().chain(edit.copy.iter().map(|(feature, _)| feature));
    let is_in = |feature: &&Feature| feature::is_in(edid.model(), **feature);
    let lacks_hdr = edit.add.contains(&Feature::Hdr) && !feature::has_hdr_in_cta(edid.model());
    // One feature may need another, as audio needs HDMI.
    let may_return = wanted.clone().count() > 0 || edit.vrr_hz.is_some();
    let absent = wanted.find(|it| !is_in(it)).or(lacks_hdr.then_some(&Feature::Hdr));
    let left = edit.remove.iter().find(is_in).filter(|_| !may_return);
    let lacks_range = |(min_hz, max_hz): &(u16, u16)| {
        let known = edid.summary().vrr_range_hz;
        known.is_none_or(|[min, max]| min > (*min_hz).into() || max < (*max_hz).into())
    };
    let range = edit.vrr_hz.filter(lacks_range);
    (absent.map(|feature| format!("would have no {feature}")))
        .or(left.map(|feature| format!("would still have {feature}")))
        .or(range.map(|(min, max)| format!("would not vary its rate from {min} to {max} Hz")))
}
