//! The forms that are written as C.

use super::{DISPLAY_TIMING, DRM, ESP_DSI, ESP_RGB, Form, LTDC, V4L2};
use crate::timing::Mode;
use crate::timing::notation::parts::{clock_hz, lengths, levels, whole_clock_mhz};
use crate::timing::stated::Timing;

/// A C structure under a comment that names the mode.
fn structure(mode: &Mode, declaration: &str, members: Vec<String>) -> Vec<String> {
    let head = [format!("/* {mode} */"), format!("{declaration} = {{")];
    let members = members.into_iter().map(|member| format!("\t{member}"));
    head.into_iter().chain(members).chain(["};".into()]).collect()
}

/// The member that holds the flags of `form`, unless none is set.
fn flags(form: &Form, set: &[&str], a_line: usize) -> Option<String> {
    let own = form.flags.first()?;
    let set = Vec::from_iter(
        set.iter().filter(|it| own.names.contains(it)).map(|it| format!("{}{it}", own.prefix)),
    );
    let lines = Vec::from_iter(set.chunks(a_line).map(|line| line.join(" | ")));
    (!set.is_empty()).then(|| format!(".{} = {},", own.key, lines.join(" |\n\t\t ")))
}

/// The edges are sums, as the kernel's panel drivers write them.
pub fn write_drm(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let mut members = vec![format!(".clock = {},", mode.pixel_clock_khz)];
    for (edges, lengths) in DRM.lengths.iter().zip(lengths(mode)) {
        let parts = lengths.map(|part| part.to_string());
        let sums = edges.iter().enumerate().map(|(last, edge)| (edge, parts[..=last].join(" + ")));
        members.extend(sums.map(|(edge, sum)| format!(".{edge} = {sum},")));
    }
    members.extend(flags(&DRM, &DRM.set(timing, levels(timing)), 3));
    structure(mode, "static const struct drm_display_mode panel_mode", members)
}

/// It has only the flags that are stated, since a board's override must have the very same.
pub fn write_display_timing(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let lengths = DISPLAY_TIMING.numbers(mode).into_iter().flatten();
    let lengths = lengths.map(|(name, length)| (name, length as u64));
    let mut ranges = timing.ranges.iter().flat_map(|ranges| ranges.all());
    let mut members = Vec::new();
    for (name, value) in [("pixelclock", clock_hz(mode))].into_iter().chain(lengths) {
        let [min, typ, max] =
            ranges.next().map_or([value; 3], |it| [it.min, it.typ, it.max].map(u64::from));
        members.push(format!(".{name} = {{ {min}, {typ}, {max} }},"));
    }
    let mut set = DISPLAY_TIMING.set(timing, timing.signals.levels());
    // A node that states the edge of the data states that of the syncs with it.
    let sync_edge = timing.sync_edge.or(timing.signals.drives_on_rising_edge);
    set.extend(sync_edge.map(|edge| DISPLAY_TIMING.sync_edge.spelling(edge).0));
    members.extend(flags(&DISPLAY_TIMING, &set, 2));
    structure(mode, "static const struct display_timing panel_timing", members)
}

pub fn write_v4l2(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let ([h, frame], field) = (V4L2.numbers(mode), mode.without_borders().v);
    let first = [field.active, field.front, field.sync, field.back];
    let mut values = Vec::from_iter(h.into_iter().chain(V4L2.lengths[1].into_iter().zip(first)));
    if mode.interlaced {
        values.extend((1..4).map(|part| (V4L2.added[1][part - 1], frame[part].1 - first[part])));
        values.push((V4L2.interlace, 1));
    }
    let mut members = vec![".type = V4L2_DV_BT_656_1120,".into(), ".bt = {".into()];
    members.push(format!("\t.pixelclock = {},", clock_hz(mode)));
    members.extend(values.iter().map(|(name, value)| format!("\t.{name} = {value},")));
    let positive = Vec::from_iter(V4L2.set(timing, levels(timing)).into_iter().rev());
    members.extend(flags(&V4L2, &positive, 2).map(|line| format!("\t{line}")));
    members.extend(mode.half_line.then(|| "\t.flags = V4L2_DV_FL_HALF_LINE,".into()));
    members.push("},".into());
    structure(mode, "static const struct v4l2_dv_timings panel_timings", members)
}

/// The members in the order of their declaration, which C++ insists on.
fn esp_members(form: &Form, mode: &Mode, indent: &str) -> [String; 8] {
    let [[width, h_front, h_sync, h_back], [height, v_front, v_sync, v_back]] = form.numbers(mode);
    let members = [width, height, h_sync, h_back, h_front, v_sync, v_back, v_front];
    members.map(|(name, length)| format!("{indent}.{name} = {length},"))
}

pub fn write_esp_rgb(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let mut lines = vec![format!(".pclk_hz = {},", clock_hz(mode))];
    lines.extend(esp_members(&ESP_RGB, mode, ""));
    lines.push(".flags = {".into());
    let switches = ESP_RGB.switches(levels(timing));
    lines.extend(switches.map(|(name, is_set)| format!("\t.{name} = {},", u8::from(is_set))));
    lines.push("},".into());
    structure(mode, "const esp_lcd_rgb_timing_t panel_timing", lines)
}

/// The clock is whole, since most releases of ESP-IDF hold it in an integer.
pub fn write_esp_dsi(Timing { mode, .. }: &Timing) -> Vec<String> {
    let mhz = whole_clock_mhz(mode);
    let mut lines = vec![format!(".dpi_clock_freq_mhz = {mhz},"), ".video_timing = {".into()];
    lines.extend(esp_members(&ESP_DSI, mode, "\t"));
    lines.push("},".into());
    structure(mode, "esp_lcd_dpi_panel_config_t dpi_config", lines)
}

pub fn write_ltdc(timing @ Timing { mode, .. }: &Timing) -> Vec<String> {
    let mut lines =
        vec![format!("/* {mode}, with a pixel clock of {} MHz */", mode.pixel_clock_mhz())];
    lines.extend(LTDC.switches(levels(timing)).map(|(name, is_set)| {
        let values = if name == "PCPolarity" { ["IPC", "IIPC"] } else { ["AL", "AH"] };
        format!("hltdc.Init.{name} = LTDC_{}_{};", name.to_uppercase(), values[usize::from(is_set)])
    }));
    let ends = LTDC.numbers(mode).into_iter().flatten();
    lines.extend(ends.map(|(name, end)| format!("hltdc.Init.{name} = {end};")));
    lines
}
