//! The timing diagram: data enable and sync along each axis.

use maud::{Markup, html};

use super::at;
use crate::timing::{Axis, Mode};

const WIDTH: f64 = 380.0;
const HEIGHT: f64 = 104.0;

/// Where the picture starts, where it ends, and the furthest that blanking or sync may reach.
/// Only what lies between the last two is to scale: the picture would dwarf it.
const PICTURE_X: f64 = 36.0;
const BLANKING_X: f64 = 104.0;
const FURTHEST_X: f64 = 324.0;

const BANDS_Y: f64 = 22.0;
/// The high and the low level of each signal.
const ENABLE_Y: [f64; 2] = [32.0, 54.0];
const SYNC_Y: [f64; 2] = [72.0, 94.0];

pub(super) fn diagrams(mode: &Mode) -> Markup {
    let vertical = if mode.interlaced { "Vertical, one field" } else { "Vertical" };
    let picture_lines = if mode.interlaced { mode.v.active / 2 } else { mode.v.active };
    html! {
        div.columns {
            (diagram("Horizontal", "px", &mode.h))
            (diagram(vertical, "lines", &Axis { active: picture_lines, ..mode.v }))
        }
    }
}

/// The left edge of each part of the blanking.
struct Edges {
    front: f64,
    sync: f64,
    back: f64,
    next_border: f64,
    next_picture: f64,
}

impl Edges {
    fn of(axis: &Axis) -> Self {
        let [border, front, sync, blank] =
            [axis.border, axis.front, axis.sync, axis.blank()].map(f64::from);
        let span = blank.max(border + front + sync).max(1.0);
        let x = |count: f64| at(BLANKING_X + (FURTHEST_X - BLANKING_X) * count.max(0.0) / span);
        Self {
            front: x(border),
            sync: x(border + front),
            back: x(border + front + sync),
            next_border: x(blank - border),
            next_picture: x(blank),
        }
    }
}

fn diagram(title: &str, unit: &str, axis: &Axis) -> Markup {
    let edges = Edges::of(axis);
    let blanking_end = edges.next_border;
    let [enabled_y, disabled_y] = ENABLE_Y;
    let [pulse_y, idle_y] = if axis.sync_positive { SYNC_Y } else { [SYNC_Y[1], SYNC_Y[0]] };
    html! {
        figure.waveform {
            svg viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } role="img" aria-label={ (title) " timing" } {
                (band("active", PICTURE_X, BLANKING_X))
                (band("active", edges.next_picture, WIDTH))
                (band("front", edges.front, edges.sync.min(blanking_end)))
                (band("sync", edges.sync, edges.back.min(blanking_end)))
                (band("back", edges.back, blanking_end))
                (band("overflow", blanking_end, edges.back))
                text.title x="0" y="14" { (title) }
                text x=(WIDTH) y="14" text-anchor="end" {
                    "blanking " (axis.blank()) ", total " (axis.total()) " " (unit)
                }
                text x="0" y=(disabled_y - 7.0) { "DE" }
                text x="0" y=(SYNC_Y[1] - 7.0) { "Sync" }
                path.signal d=(pulse([BLANKING_X, edges.next_picture], enabled_y, disabled_y)) {}
                path.signal.bad[axis.back < 0] d=(pulse([edges.sync, edges.back], idle_y, pulse_y)) {}
            }
            figcaption { (legend(axis, unit)) }
        }
    }
}

fn band(class: &str, left: f64, right: f64) -> Markup {
    html! {
        @if right > left {
            rect.(class) x=(left) y=(BANDS_Y) width=(at(right - left)) height=(HEIGHT - BANDS_Y) {}
        }
    }
}

fn pulse([start, end]: [f64; 2], idle_y: f64, pulse_y: f64) -> String {
    format!("M{PICTURE_X} {idle_y}H{start}V{pulse_y}H{end}V{idle_y}H{WIDTH}")
}

fn legend(axis: &Axis, unit: &str) -> Markup {
    let polarity = if axis.sync_positive { "+" } else { "−" };
    html! {
        span { i.active {} "active " (axis.active) }
        @if axis.border > 0 { span { i {} "border " (axis.border) } }
        span { i.front {} "front " (axis.front) }
        span { i.sync {} "sync " (axis.sync) " (" (polarity) ")" }
        @if axis.back < 0 {
            span.bad { i.overflow {} "back " (axis.back) }
            p.bad { "The sync pulse ends " (-axis.back) " " (unit) " after the blanking does." }
        } @else {
            span { i.back {} "back " (axis.back) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sync_pulse_that_overflows_ends_inside_the_next_picture() {
        let edges = Edges::of(&Axis::from_blank(768, 30, 51, 54, false));
        assert!(edges.next_picture < edges.sync && edges.sync < edges.back);
        assert_eq!(edges.back, FURTHEST_X);
    }

    #[test]
    fn porches_are_to_scale() {
        let edges = Edges::of(&Axis::new(768, 5, 5, 10, false));
        assert_eq!([edges.sync, edges.back, edges.next_picture], [159.0, 214.0, FURTHEST_X]);
    }
}
