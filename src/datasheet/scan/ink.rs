//! Telling a picture's ruling lines and shading from its letters. Tesseract reads next to nothing
//! in a table that still has them.

use super::POINTS_A_PIXEL;
use crate::system::pdf::{Area, Picture, Rule};

const WHITE: u8 = u8::MAX;

/// Anything lighter, on a scale where the paper or the cell's shading is white, is a watermark.
const INK_LEVEL: u8 = 185;

/// A line is this much darker than what lies [`SIDE_PIXELS`] to one side of it.
const LINE_CONTRAST: u8 = 45;
const SIDE_PIXELS: usize = 6;

/// No stroke of a letter is this long.
const RULE_PIXELS: usize = 85;

/// No line that crosses another is thicker.
const CROSSING_PIXELS: usize = 14;

/// A cell that is darker than this has light letters.
const DARK_LEVEL: u8 = 100;

/// Blanks the ruling lines, and gives their pieces.
pub(super) fn take_rules(picture: &mut Picture) -> Vec<Rule> {
    let (width, height) = (picture.width, picture.height());
    let mut found = Vec::new();
    for (is_vertical, lines, length, step, aside) in
        [(false, height, width, 1, width), (true, width, height, width, 1)]
    {
        for line in SIDE_PIXELS..lines.saturating_sub(SIDE_PIXELS) {
            let runs = runs(&picture.pixels, line * aside, length, step, SIDE_PIXELS * aside);
            found.extend(runs.into_iter().map(|run| (is_vertical, line, run, step, aside)));
        }
    }
    let blank =
        |(is_vertical, line, [from, to], step, aside): (_, usize, [usize; 2], usize, usize)| {
            // The pixels on either side go too, or the ragged edge of a scanned rule is read as dashes.
            for at in (from..=to).map(|along| line * aside + along * step) {
                [picture.pixels[at - aside], picture.pixels[at], picture.pixels[at + aside]] =
                    [WHITE; 3];
            }
            let [at, from, to] = [line, from, to].map(|pixels| pixels as f32 * POINTS_A_PIXEL);
            Rule { is_vertical, at, from, to }
        };
    found.into_iter().map(blank).collect()
}

/// The first and last pixel of each rule along one row or column. Its `length` pixels lie `step`
/// apart from `start` on, and those to its sides are `side` away.
fn runs(pixels: &[u8], start: usize, length: usize, step: usize, side: usize) -> Vec<[usize; 2]> {
    let level = |along: usize| pixels[start + along * step];
    let stands_out = |along: usize| {
        let at = start + along * step;
        pixels[at - side].max(pixels[at + side]).saturating_sub(pixels[at]) > LINE_CONTRAST
    };
    let end = |from: usize, direction: isize| {
        let (mut last, mut next) = (from, from.wrapping_add_signed(direction));
        while next < length && next.abs_diff(last) <= CROSSING_PIXELS {
            if stands_out(next) {
                last = next;
            } else if level(next) > level(last).saturating_add(LINE_CONTRAST / 2) {
                break;
            }
            next = next.wrapping_add_signed(direction);
        }
        last
    };
    // Every rule is met by looking at a few pixels only.
    let (mut runs, mut along) = (Vec::new(), 0);
    while along < length {
        if stands_out(along) {
            let run = [end(along, -1), end(along, 1)];
            runs.extend((run[1] - run[0] >= RULE_PIXELS).then_some(run));
            along = run[1];
        }
        along += RULE_PIXELS / 3;
    }
    runs
}

/// Makes the paper and the shading of `cells` white, and all letters dark.
pub(super) fn whiten(picture: &mut Picture, cells: &[Area]) {
    for cell in cells {
        let mut sample: Vec<_> =
            picture.rows(cell).step_by(5).flat_map(|row| row.iter().step_by(5)).collect();
        sample.sort_unstable();
        let shade = sample.get(sample.len() / 2).map_or(WHITE, |it| **it);
        if shade == WHITE {
            continue;
        }
        let levels: [u8; 256] = std::array::from_fn(|level| match shade {
            ..DARK_LEVEL => WHITE - (level as u8).saturating_sub(shade),
            _ => (level * 255 / usize::from(shade)).min(255) as u8,
        });
        for y in cell.y.clone() {
            for pixel in &mut picture.pixels[y * picture.width..][cell.x.clone()] {
                *pixel = levels[usize::from(*pixel)];
            }
        }
    }
    for pixel in &mut picture.pixels {
        if *pixel >= INK_LEVEL {
            *pixel = WHITE;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_and_shading_go_and_strokes_stay() {
        const SIDE: usize = 120;
        let mut picture = Picture { width: SIDE, pixels: vec![160; SIDE * SIDE] };
        picture.pixels[10 * SIDE..][..100].fill(0);
        (0..100).for_each(|row| picture.pixels[row * SIDE + 15] = 0);
        picture.pixels[50 * SIDE + 30..][..20].fill(0);
        let rules = take_rules(&mut picture);
        assert_eq!(Vec::from_iter(rules.iter().map(|it| it.is_vertical)), [false, true]);
        whiten(&mut picture, &[Area { x: 0..SIDE, y: 0..SIDE }]);
        let inked = (0..SIDE * SIDE).filter(|at| picture.pixels[*at] != WHITE);
        assert!(inked.eq(50 * SIDE + 30..50 * SIDE + 50));
    }
}
