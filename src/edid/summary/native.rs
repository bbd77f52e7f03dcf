//! Which of its modes is the display's own.
//!
//! A timing of the base block cannot exceed 4095 pixels or 655 MHz, so the first timing of a 5K
//! display is only a fallback.

use crate::edid::cta::{DataBlock, Referent};
use crate::edid::{ListedMode, Model, Tile};
use crate::timing::{self, Mode};

pub(super) fn mode(model: &Model, modes: &[ListedMode], tile: Option<Tile>) -> Option<Mode> {
    if let Some(named) = named_native(model, modes) {
        return Some(named);
    }
    let favourite = model.first_preference(modes).map(|index| modes[index].mode);
    let preferred = best(modes.iter().filter(|listed| listed.preferred), favourite)
        .or_else(|| Some(modes.iter().find(|listed| listed.is_detailed())?.mode));
    // DisplayID may state the panel's resolution, and flag none of its timings as preferred.
    let Some((input_px, whole_px)) = stated_resolution(model, tile) else { return preferred };
    let preferred_px = preferred.as_ref().map_or([0, 0], resolution);
    if preferred_px == input_px || pixels(preferred_px) >= pixels(whole_px) {
        return preferred;
    }
    best(modes.iter().filter(|listed| resolution(&listed.mode) == input_px), favourite)
        .or(preferred)
}

/// What CTA-861's native resolution block names. A VIC need not be listed as well.
fn named_native(model: &Model, modes: &[ListedMode]) -> Option<Mode> {
    model.cta_blocks().find_map(|block| {
        let DataBlock::NativeResolution(native) = block else { return None };
        match native.format.referent() {
            Referent::Vic(vic) => timing::vic(vic),
            _ => Some(modes[model.position_of(native.format, modes)?].mode),
        }
    })
}

/// The resolution of this input, and that of the whole display.
fn stated_resolution(model: &Model, tile: Option<Tile>) -> Option<([u32; 2], [u32; 2])> {
    if let Some(tile) = tile {
        return Some(([tile.width_px, tile.height_px], tile.whole_display_px()));
    }
    let picture = model.displayids().flat_map(|it| it.blocks()).find_map(|it| it.picture())?;
    let native_px = [*picture.h_active, picture.v_active].map(u32::from);
    Some((native_px, native_px))
}

/// The first in Linux's order: the largest, then the fastest. Linux does not read the format
/// preference block, whose `favourite` leads those of its size.
fn best<'a>(
    modes: impl DoubleEndedIterator<Item = &'a ListedMode>,
    favourite: Option<Mode>,
) -> Option<Mode> {
    let rank = |mode: &Mode| {
        let refresh_hz = mode.refresh_hz().unwrap_or(0.0).round() as u64;
        (pixels(resolution(mode)), Some(*mode) == favourite, refresh_hz, mode.pixel_clock_khz)
    };
    // Of equals, `max_by_key` takes the last.
    modes.rev().map(|listed| listed.mode).max_by_key(rank)
}

fn resolution(mode: &Mode) -> [u32; 2] {
    [mode.h.active, mode.v.active].map(i32::unsigned_abs)
}

fn pixels([width, height]: [u32; 2]) -> u64 {
    u64::from(width) * u64::from(height)
}
