//! The CIE 1931 diagram: an EDID's gamut against sRGB and the datasheet's tolerances.

use maud::{Markup, html};

use super::at;
use super::spectrum::{self, D65};
use crate::check::{Measurement, Verdict};
use crate::edid::{Primaries, SRGB_PRIMARIES};

const WIDTH: f64 = 370.0;
const HEIGHT: f64 = 400.0;
const ORIGIN: [f64; 2] = [34.0, 372.0];
const UNIT_LENGTH: f64 = 400.0;

/// The grid reaches this many tenths along x and y.
const TENTHS: [u8; 2] = [8, 9];

/// So that a datasheet's single value still shows as a box.
const LEAST_BOX: f64 = 2.0;

/// One EDID's x and y of red, green, blue and white, each with the datasheet's limits.
pub(super) fn against_datasheet(coordinates: &[Measurement]) -> Markup {
    let (pairs, _) = coordinates.as_chunks::<2>();
    let boxes: Vec<_> = pairs.iter().filter_map(corners).collect();
    let primaries: Vec<_> = pairs.iter().take(3).map(|[x, y]| [x.value, y.value]).collect();
    let drawing = html! {
        @for corners in &boxes { (tolerance_box(corners)) }
        polygon.primaries points=(polygon(&primaries)) {}
        @for pair in pairs { (judged_point(pair)) }
    };
    let legend = html! {
        span { i {} "EDID" }
        @if !boxes.is_empty() { span { i.tolerance {} "datasheet" } }
    };
    diagram(&drawing, &legend)
}

/// Two EDIDs over one another.
pub(super) fn old_and_new(both: [&Primaries; 2]) -> Markup {
    let drawing = html! {
        @for (is_new, points) in [false, true].into_iter().zip(both.map(Primaries::points)) {
            polygon.primaries.other[is_new] points=(polygon(&points[..3])) {}
            @for [x, y] in points.map(place) { circle.other[is_new] cx=(x) cy=(y) r="3" {} }
        }
    };
    diagram(&drawing, &html! { span { i {} "old" } span { i.other {} "new" } })
}

fn diagram(drawing: &Markup, legend: &Markup) -> Markup {
    html! {
        figure.gamut {
            svg viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } role="img" aria-label="CIE 1931 diagram" {
                (grid())
                (horseshoe())
                polygon.reference points=(polygon(&SRGB_PRIMARIES)) {}
                (drawing)
            }
            figcaption { (legend) span { i.reference {} "sRGB" } span { "CIE 1931 x, y" } }
        }
    }
}

fn place([x, y]: [f64; 2]) -> [f64; 2] {
    // Bad bytes can give a point beyond the grid; it is drawn on the edge rather than lost.
    let [x_end, y_end] = TENTHS.map(|tenths| f64::from(tenths) / 10.0);
    [
        at(ORIGIN[0] + UNIT_LENGTH * x.clamp(0.0, x_end)),
        at(ORIGIN[1] - UNIT_LENGTH * y.clamp(0.0, y_end)),
    ]
}

fn polygon(points: &[[f64; 2]]) -> String {
    let pairs: Vec<_> =
        points.iter().copied().map(place).map(|[x, y]| format!("{x},{y}")).collect();
    pairs.join(" ")
}

fn grid() -> Markup {
    let ([left, bottom], [right, top]) = (ORIGIN, place([1.0, 1.0]));
    let ticks = |axis: usize| (0..=TENTHS[axis]).map(|tenths| f64::from(tenths) / 10.0);
    html! {
        @for tick in ticks(0) {
            @let [x, _] = place([tick, 0.0]);
            path.track d={ "M" (x) " " (top) "V" (bottom) } {}
            text x=(x) y=(bottom + 16.0) text-anchor="middle" { (tick) }
        }
        @for tick in ticks(1) {
            @let [_, y] = place([0.0, tick]);
            path.track d={ "M" (left) " " (y) "H" (right) } {}
            text x=(left - 6.0) y=(y + 4.0) text-anchor="end" { (tick) }
        }
    }
}

/// A fan of pure hues around the white point, faded towards it.
fn horseshoe() -> Markup {
    let (outline, [white_x, white_y]) = (spectrum::outline(), place(D65));
    html! {
        filter #blend { feGaussianBlur stdDeviation="9" {} }
        clipPath #visible { polygon points=(polygon(&outline)) {} }
        radialGradient #fade gradientUnits="userSpaceOnUse" cx=(white_x) cy=(white_y) r="170" {
            stop stop-color="#fff" {}
            stop offset="1" stop-color="#fff" stop-opacity="0.5" {}
        }
        g clip-path="url(#visible)" {
            g filter="url(#blend)" {
                @for edge in outline.windows(2) {
                    @let color = spectrum::screen_color(edge[0]);
                    polygon points=(polygon(&[D65, edge[0], edge[1]])) fill=(color) stroke=(color) {}
                }
            }
            rect width=(WIDTH) height=(HEIGHT) fill="url(#fade)" {}
        }
        polygon.edge points=(polygon(&outline)) {}
    }
}

/// The lowest and the highest corner of a tolerance box; `None` unless all four sides are given.
fn corners([x, y]: &[Measurement; 2]) -> Option<[[f64; 2]; 2]> {
    Some([[x.limits.min?, y.limits.min?], [x.limits.max?, y.limits.max?]])
}

fn tolerance_box(corners: &[[f64; 2]; 2]) -> Markup {
    let [[left, bottom], [right, top]] = corners.map(place);
    let [width, height] = [right - left, bottom - top].map(|side| at(side.max(LEAST_BOX)));
    html! { rect.tolerance x=(left) y=(top) width=(width) height=(height) {} }
}

fn judged_point(pair: &[Measurement; 2]) -> Markup {
    let name = pair[0].parameter.trim_end_matches("_x");
    let is_outside = pair.iter().any(|check| check.verdict == Verdict::Fail);
    let [x, y] = place(pair.each_ref().map(|check| check.value));
    let [allowed_x, allowed_y] =
        place(pair.each_ref().map(|check| check.limits.nearest(check.value)));
    html! {
        g.doubtful[is_outside] {
            @if is_outside {
                line x1=(x) y1=(y) x2=(allowed_x) y2=(allowed_y) {}
                circle.ring cx=(x) cy=(y) r="8" {}
            }
            circle cx=(x) cy=(y) r="3.5" {}
            text.name x=(x) y=(y - 16.0) text-anchor="middle" {
                (name) @if is_outside { " out of range" }
            }
        }
    }
}
