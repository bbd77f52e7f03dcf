//! The tables of `mode`.

use std::collections::BTreeMap;

use super::{Cell, Page, Tone};
use crate::text::{listed, rounded};
use crate::timing::{Axis, Timing};

pub(crate) fn table(page: &mut Page, timing: &Timing) {
    let (mode, signals) = (&timing.mode, timing.signals);
    let has_clock = mode.pixel_clock_khz > 0;
    let rate = |rate: Option<f64>, unit| {
        let rate = rate.filter(|_| has_clock);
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
    let word =
        |level: Option<bool>, words: [&str; 2]| level.map(|it| words[usize::from(it)].into());
    rows.extend(
        word(signals.de_positive, ["active low", "active high"]).map(|it| ("Data enable", it)),
    );
    let edges = [
        "driven on the falling edge, sampled on the rising",
        "driven on the rising edge, sampled on the falling",
    ];
    rows.extend(word(signals.drives_on_rising_edge, edges).map(|it| ("Pixel data", it)));
    rows.extend(
        mode.defect()
            .filter(|_| has_clock)
            .map(|defect| ("Cannot be sent", Tone::Bad.cell(defect))),
    );
    rows.extend(timing.pruned.as_ref().map(|why| ("Linux dropped it", Tone::Bad.cell(why))));
    page.heading(&mode.to_string());
    page.pairs(&rows);
    page.gap();
    page.table(
        &["", ">Active", ">Front", ">Sync", ">Back", ">Border", ">Blank", ">Total", "Polarity"],
        [
            row("Pixels", mode.h, mode.h.total(), signals.h_sync_positive),
            row("Lines", mode.v, mode.v_total(), signals.v_sync_positive),
        ],
    );
}

fn row(unit: &str, axis: Axis, total: i32, is_positive: Option<bool>) -> Vec<Cell> {
    let lengths = [axis.active, axis.front, axis.sync, axis.back, axis.border, axis.blank(), total];
    let polarity = is_positive.map_or("not stated", |it| if it { "positive" } else { "negative" });
    [unit.into()].into_iter().chain(lengths.map(Cell::from)).chain([polarity.into()]).collect()
}

/// One row a timing, each after its number in the file.
pub(crate) fn list(page: &mut Page, timings: &[(usize, Timing)]) {
    let porches = |axis: Axis| format!("{}/{}/{}", axis.front, axis.sync, axis.back);
    let row = |(number, Timing { mode, name, .. }): &(usize, Timing)| {
        let rate = |rate: Option<f64>| {
            rate.filter(|rate| *rate > 0.0).map_or("-".into(), |rate| rate.to_string())
        };
        [
            number.to_string(),
            name.clone().unwrap_or_default(),
            mode.resolution(),
            rate(mode.refresh_hz().map(|hz| rounded(hz, 2))),
            rate(Some(mode.pixel_clock_mhz())),
            porches(mode.h),
            porches(mode.v),
        ]
    };
    let titles = [">#", "Name", "Size", ">Hz", ">MHz", "H porches", "V porches"];
    let rows: Vec<_> = timings.iter().map(row).collect();
    let width = |column: usize| {
        2 + rows.iter().map(|row| row[column].len()).fold(titles[column].len(), usize::max)
    };
    // Names stay whole, since they are what people copy. The porches give way.
    let has_porches = (0..titles.len()).map(width).sum::<usize>() <= page.width();
    let shown = titles.len() - if has_porches { 0 } else { 2 };
    page.table(&titles[..shown], rows.iter().map(|row| row[..shown].iter().map(Cell::from)));
    page.gap();
    let legend = if has_porches { "Porches are front/sync/back. " } else { "" };
    page.paragraph(0, format!("{legend}FILE#NAME or FILE#NUMBER chooses one."));
    pruned(page, timings);
}

/// Each of the kernel's reasons once, after the numbers of the modes that it dropped for it.
fn pruned(page: &mut Page, timings: &[(usize, Timing)]) {
    let mut numbers_by_reason = BTreeMap::<_, Vec<_>>::new();
    for (number, timing) in timings {
        if let Some(why) = &timing.pruned {
            numbers_by_reason.entry(why.to_string()).or_default().push(format!("#{number}"));
        }
    }
    if !numbers_by_reason.is_empty() {
        page.heading("Dropped by Linux");
        let rows =
            numbers_by_reason.into_iter().map(|(why, numbers)| (listed(numbers), why.into()));
        page.pairs(&Vec::from_iter(rows));
    }
}
