//! How much of a standard gamut a display covers, by area in CIE 1931 xy.

use super::Summary;

type Point = [f64; 2];

pub(crate) const SRGB_PRIMARIES: [Point; 3] = [[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]];
const DCI_P3_PRIMARIES: [Point; 3] = [[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]];

pub(super) fn summarise(summary: &mut Summary) {
    let [red, green, blue, _] = summary.chromaticity.points();
    let own = [red, green, blue];
    // Some were never filled in, and some have a digit in the wrong place.
    let are_colors = green[1] > red[1] && red[1] > blue[1] && red[0] > green[0].max(blue[0]);
    if are_colors && area(&own) > 0.0 {
        [summary.srgb_coverage_percent, summary.dci_p3_coverage_percent] =
            [SRGB_PRIMARIES, DCI_P3_PRIMARIES].map(|it| Some(coverage_percent(&own, &it)));
    }
}

fn coverage_percent(own: &[Point], standard: &[Point]) -> u8 {
    let shared = edges(standard).fold(own.to_vec(), |shape, edge| left_of(edge, &shape));
    (100.0 * area(&shared) / area(standard)).round() as u8
}

fn edges(shape: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    shape.iter().copied().zip(shape.iter().copied().cycle().skip(1))
}

/// Negative for corners that run clockwise.
fn area(shape: &[Point]) -> f64 {
    edges(shape).map(|(from, to)| from[0] * to[1] - to[0] * from[1]).sum::<f64>() / 2.0
}

/// The part of `shape` on the left of a line, by Sutherland and Hodgman's method.
fn left_of((start, end): (Point, Point), shape: &[Point]) -> Vec<Point> {
    let mut part = Vec::new();
    for (from, to) in edges(shape) {
        let [from_side, to_side] = [from, to].map(|point| area(&[start, end, point]));
        part.extend((from_side >= 0.0).then_some(from));
        if (from_side >= 0.0) != (to_side >= 0.0) {
            let share = from_side / (from_side - to_side);
            part.push([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])));
        }
    }
    part
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_shared_area_counts() {
        assert_eq!(coverage_percent(&DCI_P3_PRIMARIES, &SRGB_PRIMARIES), 100);
        assert_eq!(coverage_percent(&SRGB_PRIMARIES, &DCI_P3_PRIMARIES), 74);
        let (corner, shifted) = ([[0., 0.], [2., 0.], [0., 2.]], [[1., 0.], [3., 0.], [1., 2.]]);
        assert_eq!(coverage_percent(&shifted, &corner), 25);
    }
}
