//! ESP-IDF's esp_lcd: the timing of an RGB panel, and that of a DSI panel.

use super::entry::{Entry, TimingResult};
use super::parts::{c_structure, clock_hz, levels, named, whole_clock_mhz};
use crate::syntax::{ModeFile, Record};
use crate::timing::stated::Timing;
use crate::timing::units::MHZ;

const fn names(width: &'static str, height: &'static str) -> [[&'static str; 4]; 2] {
    [
        [width, "hsync_front_porch", "hsync_pulse_width", "hsync_back_porch"],
        [height, "vsync_front_porch", "vsync_pulse_width", "vsync_back_porch"],
    ]
}

const RGB: [[&str; 4]; 2] = names("h_res", "v_res");
const RGB_CLOCK: &str = "pclk_hz";
const DSI: [[&str; 4]; 2] = names("h_size", "v_size");
const DSI_CLOCK: &str = "dpi_clock_freq_mhz";

/// In the order of `Signals`: each flag, and the level that it stands for when it is set.
const FLAGS: [(&str, bool); 4] = [
    ("hsync_idle_low", true),
    ("vsync_idle_low", true),
    ("de_idle_high", false),
    ("pclk_active_neg", false),
];

pub(super) fn read_rgb(file: &ModeFile) -> Vec<Entry> {
    Entry::of_keys(file, &[RGB.as_flattened(), &[RGB_CLOCK]].concat(), |record| {
        let mut levels = [None; 4];
        for (level, (flag, if_set)) in levels.iter_mut().zip(FLAGS) {
            *level = Some(record.is_set(flag)? == if_set);
        }
        Ok(timing(record, RGB, record.number(RGB_CLOCK)?)?.with_levels(levels))
    })
}

pub(super) fn read_dsi(file: &ModeFile) -> Vec<Entry> {
    Entry::of_keys(file, &[DSI.as_flattened(), &[DSI_CLOCK]].concat(), |record| {
        let timing = timing(record, DSI, record.number(DSI_CLOCK)?.map(|mhz| mhz * MHZ))?;
        Ok(timing.with_keys_of(record))
    })
}

fn timing(record: &Record, [h, v]: [[&str; 4]; 2], clock_hz: Option<f64>) -> TimingResult {
    Ok(Timing::new(clock_hz.unwrap_or_default(), record.lengths(h)?, record.lengths(v)?)?)
}

/// The members in the order of their declaration, which C++ insists on.
fn members(timing: &Timing, names: [[&str; 4]; 2], indent: &str) -> Vec<String> {
    let [[width, h_front, h_sync, h_back], [height, v_front, v_sync, v_back]] =
        named(&timing.mode, names);
    let members = [width, height, h_sync, h_back, h_front, v_sync, v_back, v_front];
    members.map(|(name, length)| format!("{indent}.{name} = {length},")).into()
}

pub(super) fn write_rgb(timing: &Timing) -> Vec<String> {
    let mut lines = vec![format!(".{RGB_CLOCK} = {},", clock_hz(&timing.mode))];
    lines.extend(members(timing, RGB, ""));
    lines.push(".flags = {".into());
    lines.extend(levels(timing).into_iter().zip(FLAGS).filter_map(|(level, (flag, if_set))| {
        Some(format!("\t.{flag} = {},", u8::from(level? == if_set)))
    }));
    lines.push("},".into());
    c_structure(&timing.mode, "const esp_lcd_rgb_timing_t panel_timing", lines)
}

/// The clock is whole, since most releases of ESP-IDF hold it in an integer.
pub(super) fn write_dsi(timing: &Timing) -> Vec<String> {
    let mhz = whole_clock_mhz(&timing.mode);
    let mut lines = vec![format!(".{DSI_CLOCK} = {mhz},"), ".video_timing = {".into()];
    lines.extend(members(timing, DSI, "\t"));
    lines.push("},".into());
    c_structure(&timing.mode, "esp_lcd_dpi_panel_config_t dpi_config", lines)
}
