//! The table of `mode`.

use super::{Cell, Page, Tone};
use crate::text::rounded;
use crate::timing::{Axis, Mode};

pub(crate) fn table(page: &mut Page, mode: &Mode) {
    let rate = |rate: Option<f64>, unit| {
        Cell::from(rate.map_or("-".into(), |rate| format!("{} {unit}", rounded(rate, 3))))
    };
    let mut rows = vec![
        ("Pixel clock", rate(Some(mode.pixel_clock_mhz()), "MHz")),
        ("Line rate", rate(mode.line_rate_khz(), "kHz")),
        (
            if mode.interlaced { "Field rate" } else { "Refresh rate" },
            rate(mode.refresh_hz(), "Hz"),
        ),
    ];
    if mode.interlaced {
        rows.push(("Interlaced", "the vertical porches and sync are those of one field".into()));
    }
    rows.extend(mode.defect().map(|defect| ("Cannot be sent", Tone::Bad.cell(defect))));
    page.heading(&mode.to_string());
    page.pairs(&rows);
    page.gap();
    page.table(
        &["", ">Active", ">Front", ">Sync", ">Back", ">Border", ">Blank", ">Total", "Polarity"],
        [row("Pixels", mode.h, mode.h.total()), row("Lines", mode.v, mode.v_total())],
    );
}

fn row(unit: &str, axis: Axis, total: i32) -> Vec<Cell> {
    let lengths = [axis.active, axis.front, axis.sync, axis.back, axis.border, axis.blank(), total];
    let polarity = if axis.sync_positive { "positive" } else { "negative" };
    [unit.into()].into_iter().chain(lengths.map(Cell::from)).chain([polarity.into()]).collect()
}
