//! The LTDC of an STM32, as ST's HAL sets it up. The clock comes from a PLL, and is not here.

use super::entry::{Entry, TimingResult};
use super::parts::{lengths, levels};
use crate::syntax::{Mistake, ModeFile, Record};
use crate::timing::stated::Timing;

/// The last pixel or line of the sync, the back porch, the picture and the front porch, from 0.
/// `TotalHeigh` is ST's spelling.
const ENDS: [[&str; 4]; 2] = [
    ["HorizontalSync", "AccumulatedHBP", "AccumulatedActiveW", "TotalWidth"],
    ["VerticalSync", "AccumulatedVBP", "AccumulatedActiveH", "TotalHeigh"],
];

/// In the order of `Signals`: the member, and its values for low and for high. ST gives the polarity
/// of "not data enable", as Linux's driver shows, so that pair is the other way round.
const LEVELS: [(&str, [&str; 2]); 4] = [
    ("HSPolarity", ["LTDC_HSPOLARITY_AL", "LTDC_HSPOLARITY_AH"]),
    ("VSPolarity", ["LTDC_VSPOLARITY_AL", "LTDC_VSPOLARITY_AH"]),
    ("DEPolarity", ["LTDC_DEPOLARITY_AH", "LTDC_DEPOLARITY_AL"]),
    ("PCPolarity", ["LTDC_PCPOLARITY_IIPC", "LTDC_PCPOLARITY_IPC"]),
];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    Entry::of_keys(file, &[ENDS.as_flattened(), &LEVELS.map(|(name, _)| name)].concat(), timing)
}

fn timing(record: &Record) -> TimingResult {
    let [h, v] = ENDS.map(|names| -> Result<_, Mistake> {
        let [sync, back, active, front] = record.lengths(names)?;
        Ok([active - back, front - active, sync + 1, back - sync])
    });
    let levels = LEVELS.map(|(name, values)| {
        let key = record.get(name).ok()??;
        values.iter().position(|value| *value == key.value).map(|index| index == 1)
    });
    Ok(Timing::new(0.0, h?, v?)?.with_levels(levels))
}

pub(super) fn write(timing: &Timing) -> Vec<String> {
    let mode = &timing.mode;
    let mut lines =
        vec![format!("/* {mode}, with a pixel clock of {} MHz */", mode.pixel_clock_mhz())];
    lines.extend(levels(timing).into_iter().zip(LEVELS).filter_map(|(level, (name, values))| {
        Some(format!("hltdc.Init.{name} = {};", values[usize::from(level?)]))
    }));
    for (names, [active, front, sync, back]) in ENDS.iter().zip(lengths(mode)) {
        let mut end = -1;
        for (name, length) in names.iter().zip([sync, back, active, front]) {
            end += length;
            lines.push(format!("hltdc.Init.{name} = {end};"));
        }
    }
    lines
}
