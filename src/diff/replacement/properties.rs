//! Whether the new panel fits where the old one was, and looks like it.

use super::Swap;
use crate::check::rules;
use crate::panel::{Panel, Surface};
use crate::text::rounded;

rules! {
    /// The panels differ in resolution. That works only if the source reads the EDID and the link
    /// carries the new mode.
    REPLACEMENT_RESOLUTION: Warning = "replacement-resolution";
    /// The panels differ in outline or active area, or the new one is thicker. It may not fit the
    /// mounts or the bezel.
    REPLACEMENT_SIZE: Warning = "replacement-size";
    /// The new panel has another surface or colour depth, or is dimmer.
    REPLACEMENT_LOOK: Note = "replacement-look";
}

/// The usual tolerance of an outline.
const SLACK_MM: f64 = 0.5;

/// A key of the mechanical table, its figure, and whether a smaller one fits too.
type Length = (&'static str, fn(&Panel) -> Option<f64>, bool);

const LENGTHS: [Length; 5] = [
    ("outline_width_mm", |panel| panel.mechanical.outline_width_mm.nominal(), false),
    ("outline_height_mm", |panel| panel.mechanical.outline_height_mm.nominal(), false),
    ("thickness_mm", |panel| panel.mechanical.thickness_mm.highest(), true),
    ("active_width_mm", |panel| panel.mechanical.active_width_mm, false),
    ("active_height_mm", |panel| panel.mechanical.active_height_mm, false),
];

pub(super) fn check(swap: &mut Swap) {
    let widths = swap.both("resolution", |panel| panel.timing.h_active);
    let heights = swap.both("resolution", |panel| panel.timing.v_active);
    if [widths, heights].into_iter().flatten().any(|(old, new)| old != new) {
        let [old, new] = [swap.old, swap.new].map(|Panel { timing, .. }| {
            let side = |pixels: Option<u32>| pixels.map_or("?".into(), |it| it.to_string());
            format!("{}x{}", side(timing.h_active), side(timing.v_active))
        });
        let message = format!("the new panel has {new} pixels against {old}");
        swap.report(REPLACEMENT_RESOLUTION, "timing.h_active", message);
    }
    for (key, length, less_fits) in LENGTHS {
        let Some((old, new)) = swap.both("size", length) else { continue };
        let growth = rounded(new - old, 2);
        let may_not_fit = if less_fits { growth > 0.0 } else { growth.abs() > SLACK_MM };
        if may_not_fit {
            let message = format!("the new panel measures {new} mm against {old} ({growth:+} mm)");
            swap.report(REPLACEMENT_SIZE, format!("mechanical.{key}"), message);
        }
    }
    look(swap);
}

fn look(swap: &mut Swap) {
    let (old, new) = (&swap.old.optical, &swap.new.optical);
    if let Some((_, new)) = old.surface.zip(new.surface).filter(|(old, new)| old != new) {
        let change =
            if new == Surface::Glare { "anti-glare to glare" } else { "glare to anti-glare" };
        swap.report(REPLACEMENT_LOOK, "optical.surface", format!("the surface goes from {change}"));
    }
    if let Some((old, new)) = old.bits_per_color.zip(new.bits_per_color)
        && old != new
    {
        let message = format!("the new panel has {new} bits per colour against {old}");
        swap.report(REPLACEMENT_LOOK, "optical.bits_per_color", message);
    }
    if let Some((old, new)) = old.luminance_nits.nominal().zip(new.luminance_nits.nominal())
        && new < old
    {
        let message = format!("the new panel gives {new} cd/m2 against {old}");
        swap.report(REPLACEMENT_LOOK, "optical.luminance_nits", message);
    }
}
