//! The CIE 1931 diagram: an EDID's gamut against sRGB and the datasheet's tolerances.

use maud::{Markup, html};

use super::at;
use super::spectrum::{self, D65, SRGB_PRIMARIES};
use crate::edid::Primaries;
use crate::panel::Limits;

const WIDTH: f64 = 370.0;
const HEIGHT: f64 = 400.0;
const ORIGIN: [f64; 2] = [34.0, 372.0];
const UNIT_LENGTH: f64 = 400.0;

/// The grid reaches this many tenths along x and y.
const TENTHS: [u8; 2] = [8, 9];

/// So that a datasheet's single value still shows as a box.
const LEAST_BOX: f64 = 2.0;

/// The name, and the limits of x and y, for red, green, blue and white.
pub(super) type Tolerances = [(&'static str, [Limits; 2]); 4];

/// One EDID, with the datasheet's tolerances if there are any.
pub(super) fn against_datasheet(primaries: &Primaries, tolerances: &Tolerances) -> Markup {
    let boxes = tolerances.map(|(_, limits)| corners(&limits));
    let points = primaries.points();
    let drawing = html! {
        @for corners in boxes.iter().flatten() { (tolerance_box(corners)) }
        polygon.primaries points=(polygon(&points[..3])) {}
        @for (point, (name, limits)) in points.into_iter().zip(tolerances) {
            (judged_point(name, point, limits))
        }
    };
    let legend = html! {
        span { i {} "EDID" }
        @if boxes.iter().any(Option::is_some) { span { i.tolerance {} "datasheet" } }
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
fn corners([x, y]: &[Limits; 2]) -> Option<[[f64; 2]; 2]> {
    Some([[x.min?, y.min?], [x.max?, y.max?]])
}

fn tolerance_box(corners: &[[f64; 2]; 2]) -> Markup {
    let [[left, bottom], [right, top]] = corners.map(place);
    let [width, height] = [right - left, bottom - top].map(|side| at(side.max(LEAST_BOX)));
    html! { rect.tolerance x=(left) y=(top) width=(width) height=(height) {} }
}

/// The nearest point that the limits allow.
fn allowed(point: [f64; 2], limits: &[Limits; 2]) -> [f64; 2] {
    [0, 1].map(|axis| {
        let Limits { min, max, .. } = limits[axis];
        point[axis].max(min.unwrap_or(f64::MIN)).min(max.unwrap_or(f64::MAX))
    })
}

fn judged_point(name: &str, point: [f64; 2], limits: &[Limits; 2]) -> Markup {
    let nearest = allowed(point, limits);
    let ([x, y], [allowed_x, allowed_y]) = (place(point), place(nearest));
    let is_outside = nearest != point;
    html! {
        g.bad[is_outside] {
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
