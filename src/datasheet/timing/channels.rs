//! Tables that count the clocks of one channel, each of which carries several pixels.

use super::rows::{Channels, Rows};
use crate::timing::{Direction, Part};

/// How many pixels a clock may carry, if not one.
pub(super) const COUNTS: [u8; 3] = [2, 4, 8];

/// The channels, if the horizontal rows count the clocks of one. That shows in an active part that
/// is an exact share of the `stated` width, as 960 of 1920. Or the sheet says that there are so
/// many LVDS channels, and the total holds only one channel's pixels.
pub(super) fn of_counts(
    rows: &Rows,
    stated: Option<[f64; 2]>,
    lvds_channels: Option<u64>,
) -> Option<Channels> {
    let total = rows.count(Direction::H, Part::Total).nominal();
    let active = rows.active(Direction::H);
    let width = stated.map(|[width, _]| width).or(active)?;
    let fits = |count: &u8| {
        let clocks = width / f64::from(*count);
        let holds_one_channel = total.is_some_and(|total| total > clocks && total < clocks * 1.5);
        let is_said =
            lvds_channels == Some((*count).into()) && active.is_none_or(|active| active == width);
        active == Some(clocks) || (is_said && holds_one_channel)
    };
    COUNTS.into_iter().find(fits).map(|count| Channels { count, width })
}
