//! Words from glyphs, in the order in which they are drawn.

use hayro::kurbo::{Rect, Vec2};

use super::device::PlacedGlyph;
use super::font::Fonts;
use crate::system::pdf::WordBox;

// These are shares of the size of the type.

/// How far a line of type reaches above and below its baseline.
const ASCENT: f64 = 0.9;
const DESCENT: f64 = 0.21;

/// How far after the end of a glyph, or before it, the next one of the same word may start.
const MAX_GAP: f64 = 0.13;
const MAX_OVERLAP: f64 = 0.25;

/// Baselines, sizes and places that differ by less than this are the same.
const SAME: f64 = 0.08;

pub(super) fn of_glyphs(glyphs: &[PlacedGlyph], fonts: &Fonts) -> Vec<WordBox> {
    let mut words: Vec<(String, Rect)> = Vec::new();
    let mut last: Option<&PlacedGlyph> = None;
    for glyph in glyphs {
        let text = fonts.text(glyph.key);
        if text.trim().is_empty() {
            last = None;
            continue;
        }
        // Bold type is often made by printing each glyph again.
        let is_repeat = |last: &PlacedGlyph| {
            last.key == glyph.key && last.origin.distance(glyph.origin) < SAME * glyph.size
        };
        match last.zip(words.last_mut()) {
            Some((last, _)) if is_repeat(last) => {}
            Some((last, (word, area))) if goes_on(last, glyph) => {
                *word += text;
                *area = area.union(area_of(glyph));
            }
            _ => words.push((text.into(), area_of(glyph))),
        }
        last = Some(glyph);
    }
    words.retain(|(_, area)| area.is_finite() && area.height() > 0.0);
    let word = |(text, area): (String, Rect)| {
        let [left, top, right, bottom] = [area.x0, area.y0, area.x1, area.y1].map(|it| it as f32);
        WordBox { text, left, top, right, bottom }
    };
    words.into_iter().map(word).collect()
}

fn goes_on(last: &PlacedGlyph, next: &PlacedGlyph) -> bool {
    let step = next.origin - last.origin;
    let gap = (step.dot(last.direction) - last.advance) / last.size;
    last.direction == next.direction
        && (-MAX_OVERLAP..MAX_GAP).contains(&gap)
        && step.cross(last.direction).abs() < SAME * last.size
        && (next.size - last.size).abs() < SAME * last.size
}

fn area_of(glyph: &PlacedGlyph) -> Rect {
    let up = Vec2::new(glyph.direction.y, -glyph.direction.x) * glyph.size;
    let end = glyph.origin + glyph.direction * glyph.advance;
    Rect::from_points(glyph.origin + up * ASCENT, end - up * DESCENT)
}
