//! The tables of `panel list` and `panel show`.

use super::value::number;
use super::{Cell, Page};
use crate::panel::{Limits, Panel, TimingTable};

fn resolution(timing: &TimingTable) -> String {
    timing
        .h_active
        .zip(timing.v_active)
        .map_or("-".into(), |(width, height)| format!("{width}x{height}"))
}

pub(crate) fn list(page: &mut Page, panels: &[&Panel]) {
    let row = |panel: &&Panel| {
        let clock = panel.timing.pixel_clock_mhz;
        [
            panel.name.clone(),
            resolution(&panel.timing),
            [clock.min, clock.typ, clock.max].map(number).join(" / "),
        ]
        .map(Cell::from)
    };
    page.table(&["Name", "Resolution", "Clock in MHz (min / typ / max)"], panels.iter().map(row));
}

pub(crate) fn show(page: &mut Page, panel: &Panel) {
    let timing = &panel.timing;
    page.heading(&panel.name);
    page.pairs(&[("Resolution", resolution(timing).into())]);

    let rows = [
        ("pixel_clock", timing.pixel_clock_mhz, "MHz"),
        ("refresh", timing.refresh_hz, "Hz"),
        ("h_total", timing.h_total, "px"),
        ("h_blank", timing.h_blank, "px"),
        ("v_total", timing.v_total, "lines"),
        ("v_blank", timing.v_blank, "lines"),
    ];
    let row = |(name, limits, unit): (&str, Limits, &str)| {
        [name.into(), number(limits.min), number(limits.typ), number(limits.max), unit.into()]
            .map(Cell::from)
    };
    page.heading("Timing");
    page.table(&["Parameter", ">Min", ">Typ", ">Max", "Unit"], rows.map(row));

    page.heading("EDID as printed");
    let digits = panel.edid.clone().map_or("none".into(), String::from);
    digits.as_bytes().chunks(32).for_each(|row| page.paragraph(2, String::from_utf8_lossy(row)));
}
