//! Numbers and words that several notations have in common.

use super::form::DRM;
use crate::syntax::{Key, Position, Record};
use crate::text::rounded;
use crate::timing::stated::Timing;
use crate::timing::units::KHZ;
use crate::timing::{Axis, Mode};

const PICOSECONDS: f64 = 1e12;

pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

/// A number of pixels or lines.
pub(super) fn length(word: &str) -> Result<i32, String> {
    let length = word.parse::<u16>().map(i32::from);
    length.map_err(|_| format!("{word} is not a whole number from 0 to 65535"))
}

pub(super) fn four_lengths(words: [&str; 4]) -> Result<[i32; 4], String> {
    let [a, b, c, d] = words.map(length);
    Ok([a?, b?, c?, d?])
}

/// The timing of the eight numbers that a modeline has after its clock.
pub(super) fn from_edge_words(clock_hz: f64, words: &[&str]) -> Result<Timing, String> {
    let ([h, v], []) = words.as_chunks() else {
        return Err(format!("it needs 8 sizes, not {}", words.len()));
    };
    let lengths =
        |[active, start, end, total]: [i32; 4]| [active, start - active, end - start, total - end];
    Timing::new(clock_hz, lengths(four_lengths(*h)?), lengths(four_lengths(*v)?))
}

/// The clock of a period, to the nearest kHz. A period of 0 is no clock.
pub(super) fn clock_hz_of_period(picoseconds: f64) -> f64 {
    if picoseconds == 0.0 { 0.0 } else { (PICOSECONDS / picoseconds / KHZ).round() * KHZ }
}

pub(super) fn period_ps(mode: &Mode) -> f64 {
    (PICOSECONDS / clock_hz(mode) as f64).round()
}

pub(super) fn clock_hz(mode: &Mode) -> u64 {
    u64::from(mode.pixel_clock_khz) * 1000
}

/// For a notation that counts whole MHz, in which 0 would be no clock.
pub(super) fn whole_clock_mhz(mode: &Mode) -> f64 {
    mode.pixel_clock_mhz().round().max(1.0)
}

/// The rate in a name such as `1920x1080_60.00`, `640x480-60` or `800x480@60`.
pub(super) fn rate_in_name(name: &str) -> Option<f64> {
    /// Less is a serial number, as in `800x480_2`.
    const MIN_HZ: f64 = 20.0;
    let (size, rate) = name.split_once(['_', '-', '@'])?;
    number(rate).filter(|hz| size.contains('x') && *hz >= MIN_HZ)
}

/// "1920x1080_59.94".
pub(super) fn name(mode: &Mode, separator: char) -> String {
    format!("{}{separator}{}", mode.resolution(), rounded(mode.refresh_hz().unwrap_or_default(), 2))
}

/// Active, front porch, sync and back porch of both axes, with the lines of both fields.
pub(super) fn lengths(mode: &Mode) -> [[i32; 4]; 2] {
    mode.frame_axes().map(|Axis { active, front, sync, back, .. }| [active, front, sync, back])
}

/// What a writer puts down for each signal. The syncs are always stated.
pub(super) fn levels(timing: &Timing) -> [Option<bool>; 4] {
    let [_, _, de, edge] = timing.signals.levels();
    [Some(timing.mode.h.sync_positive), Some(timing.mode.v.sync_positive), de, edge]
}

/// The level that one of two flags states.
pub(super) fn level(is_high: bool, is_low: bool) -> Option<bool> {
    (is_high || is_low).then_some(is_high)
}

/// Follows the bits of a `drm_display_mode`'s flags.
pub(super) fn with_drm_flags(timing: Timing, bits: u32) -> Result<Timing, String> {
    let flags = [Key::new("flags", &bits.to_string(), Position::default())];
    DRM.with_switches(timing, &Record::of("", Position::default(), &flags)).map_err(|it| it.reason)
}
