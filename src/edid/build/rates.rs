//! A further refresh rate for a size that the EDID has, with that size's own blanking.

use super::{EditError, ModeChoice};
use crate::edid::ListedMode;
use crate::timing::Mode;

/// The mode that `choice` asks for, which may be one of `modes` already.
pub(super) fn mode_for(choice: &ModeChoice, modes: &[ListedMode]) -> Result<Mode, EditError> {
    if let Some(mode) = choice.mode() {
        return Ok(mode);
    }
    let refusal = || EditError::NoBlanking { choice: choice.clone() };
    let hz = choice.rate_hz().ok_or_else(refusal)?;
    if let Some(listed) = choice.exactly_among(modes).next() {
        return Ok(listed.mode);
    }
    let own_hz = |listed: &ListedMode| listed.mode.refresh_hz().unwrap_or_default();
    // The blanking of a faster mode is known to work at this rate. That of a slower may be padded.
    let rank = |it: &&ListedMode| {
        (!it.is_detailed(), own_hz(it) < hz, (own_hz(it) - hz).abs().round() as u32)
    };
    let alike = modes.iter().filter(|it| choice.has_shape(&it.mode) && it.mode.defect().is_none());
    let model = alike.min_by_key(rank).ok_or_else(refusal)?;
    let khz = f64::from(model.mode.pixel_clock_khz) * hz / own_hz(model);
    Ok(Mode { pixel_clock_khz: khz.round() as u32, ..model.mode })
}
