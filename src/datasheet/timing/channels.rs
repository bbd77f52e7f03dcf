//! Tables that count the clocks of one LVDS channel, each of which carries several pixels.

use super::label::{Axis, Part};
use super::sheet::Sheet;
use crate::datasheet::lines::Line;
use crate::timing::Mode;

/// How many pixels a clock may carry, if not one.
pub(super) const COUNTS: [u8; 3] = [2, 4, 8];

/// The panel's width, where the horizontal rows count clocks rather than pixels.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    pub count: u8,
    pub width: f64,
}

/// Sets the horizontal rows against the resolution that the EDID or the text gives.
pub(super) fn of_counts(
    sheet: &Sheet,
    lines: &[Line],
    preferred: Option<&Mode>,
) -> Option<Channels> {
    let total = sheet.count(Axis::H, Part::Total).nominal();
    let active = sheet.active(Axis::H);
    let stated = || {
        let (active, height) = (active?, sheet.active(Axis::V)?);
        let widths = [1].into_iter().chain(COUNTS).map(|count| active * f64::from(count));
        let mentions =
            |width: f64| lines.iter().filter(|line| names_size(line, width, height)).count();
        widths.rev().max_by_key(|width| mentions(*width))
    };
    let width = preferred.map(|mode| f64::from(mode.h.active)).or_else(stated).or(active)?;
    let fits = |count: &u8| {
        let clocks = width / f64::from(*count);
        let holds_one_channel = total.is_some_and(|total| total > clocks && total < clocks * 1.5);
        active == Some(clocks) || (active.is_none_or(|active| active == width) && holds_one_channel)
    };
    COUNTS.into_iter().find(fits).map(|count| Channels { count, width })
}

/// Whether the line has the width and then the height, as in `1920 (H) x 3 (RGB) x 1080 (V)`.
fn names_size(line: &Line, width: f64, height: f64) -> bool {
    let runs = line.words.iter().flat_map(|word| word.text.split(|c: char| !c.is_ascii_digit()));
    let mut numbers = runs.filter_map(|digits| digits.parse::<f64>().ok());
    numbers.any(|number| number == width) && numbers.take(2).any(|number| number == height)
}
