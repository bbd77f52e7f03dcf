//! The list of notations, from which reading, `--as`, the help and the manual all follow.

use super::entry::Entry;
use super::{
    allwinner, display_timing, drm, drm_log, dts, esp_lcd, fb_modes, kmsprint, ltdc, modeline,
    modetest, pi_cvt, pi_overlay, pi_timings, qualcomm, u_boot, v4l2, xrandr, zephyr,
};
use crate::syntax::ModeFile;
use crate::text::listed;
use crate::timing::stated::Timing;

/// Gives nothing for a file in another notation.
type Read = fn(&ModeFile) -> Vec<Entry>;

/// Gives the lines.
type Write = fn(&Timing) -> Vec<String>;

pub(crate) struct Row {
    pub name: &'static str,
    pub about: &'static str,
    read: Read,
    pub write: Option<Write>,
}

impl Row {
    pub(super) fn entries(&self, file: &ModeFile) -> impl Iterator<Item = Entry> {
        (self.read)(file).into_iter().map(|entry| entry.within(file).written_in(self.name))
    }
}

const fn row(name: &'static str, read: Read, write: Option<Write>, about: &'static str) -> Row {
    Row { name, about, read, write }
}

/// Those that are written come first, in the order of `Notation`.
#[rustfmt::skip]
pub(crate) static TABLE: &[Row] = &[
    row("modeline", modeline::read, Some(modeline::write),
        "X modeline: xorg.conf, Xorg.0.log, xrandr --newmode"),
    row("dts", dts::read, Some(dts::write),
        "Device tree panel-timing or display-timings: source, .dtb or folder"),
    row("drm", drm::read, Some(drm::write),
        "Linux's struct drm_display_mode"),
    row("fbmodes", fb_modes::read, Some(fb_modes::write),
        "/etc/fb.modes and fbset"),
    row("display-timing", display_timing::read, Some(display_timing::write),
        "struct display_timing of Linux and U-Boot"),
    row("hdmi-timings", pi_timings::read_hdmi, Some(pi_timings::write_hdmi),
        "Raspberry Pi config.txt: hdmi_timings"),
    row("dpi-timings", pi_timings::read_dpi, Some(pi_timings::write_dpi),
        "Raspberry Pi config.txt: dpi_timings"),
    row("dpi-generic", pi_overlay::read_dpi, Some(pi_overlay::write_dpi),
        "Raspberry Pi config.txt: the overlay vc4-kms-dpi-generic"),
    row("dsi-generic", pi_overlay::read_dsi, Some(pi_overlay::write_dsi),
        "Raspberry Pi config.txt: the overlay vc4-kms-dsi-generic"),
    row("u-boot", u_boot::read, Some(u_boot::write),
        "U-Boot's video mode: x:800,y:480,pclk_khz:..."),
    row("allwinner", allwinner::read, Some(allwinner::write),
        "Allwinner lcd_x, lcd_ht...: a fex file or a device tree"),
    row("allwinner-a20", allwinner::read_doubled, Some(allwinner::write_doubled),
        "The same for the A10, A13 and A20, whose lcd_vt is twice the total"),
    row("esp-rgb", esp_lcd::read_rgb, Some(esp_lcd::write_rgb),
        "ESP-IDF's esp_lcd_rgb_timing_t"),
    row("esp-dsi", esp_lcd::read_dsi, Some(esp_lcd::write_dsi),
        "ESP-IDF's esp_lcd_dpi_panel_config_t"),
    row("ltdc", ltdc::read, Some(ltdc::write),
        "STM32 HAL: LTDC_InitTypeDef"),
    row("zephyr", zephyr::read, Some(zephyr::write),
        "Zephyr's zephyr,panel-timing node"),
    row("v4l2", v4l2::read, Some(v4l2::write),
        "Linux's struct v4l2_dv_timings"),
    row("hdmi-cvt", pi_cvt::read, None,
        "Raspberry Pi config.txt: hdmi_cvt"),
    row("qualcomm", qualcomm::read, None,
        "Qualcomm's qcom,mdss-dsi-... properties"),
    row("drm-log", drm_log::read, None,
        "Modes in the kernel's DRM log and in debugfs"),
    row("xrandr", xrandr::read, None,
        "What xrandr --verbose prints"),
    row("modetest", modetest::read, None,
        "What modetest prints"),
    row("kmsprint", kmsprint::read, None,
        "What kmsprint prints, and kmstest takes"),
];

pub(in crate::timing) fn names() -> String {
    listed(TABLE.iter().map(|row| row.name))
}

/// Every timing of every notation, in the file's order.
pub(in crate::timing) fn read(file: &ModeFile) -> Vec<Entry> {
    let mut entries: Vec<_> = TABLE.iter().flat_map(|row| row.entries(file)).collect();
    // The order of a tree is that of its nodes, whichever file each is in.
    entries.sort_by_key(|entry| entry.node.map_or((0, entry.position.line), |node| (node, None)));
    entries.iter_mut().zip(1..).for_each(|(entry, number)| entry.number = number);
    entries
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_notation() {
        let line = |Row { name, about, write, .. }: &Row| {
            format!("| `{name}` | {about} | {} |\n", if write.is_some() { "Yes" } else { "No" })
        };
        let table: String = TABLE.iter().map(line).collect();
        let manual = std::fs::read_to_string("docs/modes.md").unwrap().replace('\r', "");
        assert!(manual.contains(&table), "docs/modes.md should have:\n{table}");
    }
}
