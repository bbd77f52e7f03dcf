//! The ranges of variable refresh that no single block states.

use crate::edid::base::{Formula, Input, Interface, RangeLimits};
use crate::edid::cta::DataBlock;
use crate::edid::{ListedMode, Model, Summary};

/// Linux varies the rate only over a range that is wider than this.
const FIXED_SPAN_HZ: u16 = 10;

pub(super) fn summarise(model: &Model, modes: &[ListedMode], summary: &mut Summary) {
    if let Some(range_hz) = g_sync_range_hz(model, modes) {
        summary.offer_vrr(range_hz);
    }
    if summary.vrr_range_hz.is_none()
        && is_displayport(model, summary)
        && let Some(limits) = model.adaptive_limits()
    {
        summary.offer_vrr([limits.min_refresh_hz, limits.max_refresh_hz].map(u32::from));
        if let Some(range) = &mut summary.capabilities.vrr {
            (range.needs_link_support, summary.vrr_needs_link_support) = (true, true);
        }
    }
}

/// NVIDIA's block gives only the minimum. The maximum is the display's own.
fn g_sync_range_hz(model: &Model, modes: &[ListedMode]) -> Option<[u32; 2]> {
    let min_hz = model.cta_blocks().find_map(|block| match block {
        DataBlock::Nvidia(nvidia) => nvidia.min_refresh_hz,
        _ => None,
    })?;
    let fastest_hz = modes.iter().filter_map(|it| Some(it.mode.refresh_hz()?.round() as u32)).max();
    let limit_hz = model.base.range_limits().map(|limits| limits.max_refresh_hz.into());
    Some([min_hz.into(), limit_hz.or(fastest_hz)?])
}

/// Many eDP panels leave their interface undefined.
fn is_displayport(model: &Model, summary: &Summary) -> bool {
    let Input::Digital(input) = &*model.base.input else { return false };
    match input.interface {
        Some(Interface::DisplayPort) => true,
        Some(Interface::Undefined) => summary.hdmi_physical_address.is_none(),
        _ => false,
    }
}

impl Model {
    /// The range limits, if they are in the form that Adaptive-Sync asks for.
    pub fn adaptive_limits(&self) -> Option<&RangeLimits> {
        self.base.range_limits().filter(|limits| {
            self.base.is_1_4()
                && self.base.features.continuous_frequency
                && matches!(limits.formula, Formula::LimitsOnly(_))
                && limits.max_refresh_hz > limits.min_refresh_hz + FIXED_SPAN_HZ
        })
    }
}
