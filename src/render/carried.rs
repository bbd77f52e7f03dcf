//! The table of modes against pixel formats.

use super::{Cell, Page, Tone};
use crate::check::{Carried, Depths};
use crate::text::{listed, rounded};
use crate::timing::ColorFormat;

const TITLES: [&str; 8] = [">Size", "~Hz", ">Max MHz", ">RGB", ">4:4:4", ">4:2:2", ">4:2:0", "DSC"];
const TOO_FAST: &str = "no";
const LEGEND: &str = "-: not offered. no: too fast for the link. DSC is the best that fits compressed. \
    It takes a source that has it, and only on HDMI does the EDID say whether the display does.";

/// The rates of one size that fare alike.
struct Row {
    size: String,
    rates_hz: Vec<f64>,
    /// It tells apart two timings of one size and rate.
    max_clock_mhz: f64,
    cells: Vec<String>,
}

/// `carried` has the fastest clock first.
pub(super) fn table(page: &mut Page, carried: &[Carried]) {
    let mut rows = Vec::<Row>::new();
    for one in carried {
        let (size, cells) = (one.mode.resolution(), cells(one));
        let hz = rounded(one.mode.refresh_hz().unwrap_or_default(), 0);
        match rows.iter_mut().find(|row| row.size == size && row.cells == cells) {
            Some(row) if row.rates_hz.contains(&hz) => {}
            Some(row) => row.rates_hz.push(hz),
            None => rows.push(Row {
                size,
                rates_hz: vec![hz],
                max_clock_mhz: one.mode.pixel_clock_mhz(),
                cells,
            }),
        }
    }
    page.heading("The deepest colour that the link carries, in bits");
    page.table(
        &TITLES,
        rows.into_iter().map(|Row { size, mut rates_hz, max_clock_mhz, cells }| {
            rates_hz.sort_by(|a, b| b.total_cmp(a));
            let toned =
                |text: String| if text == TOO_FAST { Tone::Bad.cell(text) } else { text.into() };
            [size, listed(rates_hz), format!("{max_clock_mhz:.1}")]
                .into_iter()
                .map(Cell::from)
                .chain(cells.into_iter().map(toned))
        }),
    );
    page.paragraph(2, LEGEND);
}

fn cells(carried: &Carried) -> Vec<String> {
    let Depths { rgb, ycbcr444, ycbcr422, ycbcr420 } = carried.max_bits_per_color;
    let cell = |(format, bits): (_, Option<u8>)| match bits {
        Some(bits) => bits.to_string(),
        None if carried.offered_formats.contains(&format) => TOO_FAST.into(),
        None => "-".into(),
    };
    let dsc = carried.with_dsc.map_or("-".into(), |it| match it.pixel_format {
        ColorFormat::Rgb444 => it.bits_per_color.to_string(),
        format => format!("{} in {format}", it.bits_per_color),
    });
    let depths = ColorFormat::ALL.into_iter().zip([rgb, ycbcr444, ycbcr422, ycbcr420]);
    depths.map(cell).chain([dsc]).collect()
}
