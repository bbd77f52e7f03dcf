//! The list of notations, from which reading, `--as`, the help and the manual all follow.

use super::entry::Entry;
use super::form::{self, Form, with_ltdc_prefix};
use super::{
    allwinner, by_position, drm_log, dts, edid_decode, esphome, fb_modes, kmsprint, modeline,
    modetest, own_names, pi_cvt, pi_overlay, pi_timings, u_boot, vendor_trees, xrandr,
};
use crate::syntax::ModeFile;
use crate::text::listed;
use crate::timing::stated::Timing;

use Read::{Keys, LastResort, Own};

/// How a notation is found. Each gives nothing for a file in another notation.
#[derive(Clone, Copy)]
enum Read {
    /// As `name = value`, in C or a configuration file.
    Keys(&'static [Form]),
    Own(fn(&ModeFile) -> Vec<Entry>),
    /// Only in a file that is in no other notation.
    LastResort(fn(&ModeFile) -> Vec<Entry>),
}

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
        let entries = match self.read {
            Keys(forms) => forms.iter().flat_map(|form| form.entries(file)).collect(),
            Own(read) | LastResort(read) => read(file),
        };
        entries.into_iter().map(|entry| entry.within(file).written_in(self.name))
    }
}

const fn row(name: &'static str, read: Read, write: Option<Write>, about: &'static str) -> Row {
    Row { name, about, read, write }
}

/// Those that are written come first, in the order of `Notation`.
#[rustfmt::skip]
pub(crate) static TABLE: &[Row] = &[
    row("modeline", Own(modeline::read), Some(modeline::write),
        "X modeline: xorg.conf, Xorg.0.log, xrandr --newmode"),
    row("dts", Own(dts::read), Some(dts::write),
        "Device tree panel-timing or display-timings: source, .dtb or folder"),
    row("drm", Keys(&[form::DRM]), Some(form::write_drm),
        "Linux's struct drm_display_mode"),
    row("fbmodes", Own(fb_modes::read), Some(fb_modes::write),
        "/etc/fb.modes, what fbset prints, and an fbset command"),
    row("display-timing", Keys(&[form::DISPLAY_TIMING]), Some(form::write_display_timing),
        "struct display_timing of Linux and U-Boot"),
    row("hdmi-timings", Own(pi_timings::read_hdmi), Some(pi_timings::write_hdmi),
        "Raspberry Pi config.txt: hdmi_timings"),
    row("dpi-timings", Own(pi_timings::read_dpi), Some(pi_timings::write_dpi),
        "Raspberry Pi config.txt: dpi_timings"),
    row("dpi-generic", Own(pi_overlay::read_dpi), Some(pi_overlay::write_dpi),
        "Raspberry Pi config.txt: the overlay vc4-kms-dpi-generic"),
    row("dsi-generic", Own(pi_overlay::read_dsi), Some(pi_overlay::write_dsi),
        "Raspberry Pi config.txt: the overlay vc4-kms-dsi-generic"),
    row("u-boot", Own(u_boot::read), Some(u_boot::write),
        "U-Boot's video mode: x:800,y:480,pclk_khz:..."),
    row("allwinner", Own(|file| allwinner::read(file, false)),
        Some(|timing| allwinner::write(&form::ALLWINNER, timing)),
        "Allwinner lcd_x, lcd_ht...: a fex file or a device tree"),
    row("allwinner-a20", Own(|file| allwinner::read(file, true)),
        Some(|timing| allwinner::write(&form::ALLWINNER_A20, timing)),
        "The same for the A10, A13 and A20, whose lcd_vt is twice the total"),
    row("esp-rgb", Keys(&[form::ESP_RGB]), Some(form::write_esp_rgb),
        "ESP-IDF's esp_lcd_rgb_timing_t"),
    row("esp-dsi", Keys(&[form::ESP_DSI]), Some(form::write_esp_dsi),
        "ESP-IDF's esp_lcd_dpi_panel_config_t"),
    row("ltdc", Keys(&[form::LTDC, with_ltdc_prefix(form::LTDC)]), Some(form::write_ltdc),
        "STM32 HAL: LTDC_InitTypeDef"),
    row("zephyr", Own(|file| vendor_trees::read_zephyr(file, false)),
        Some(vendor_trees::write_zephyr),
        "Zephyr's zephyr,panel-timing node"),
    row("v4l2", Keys(&[form::V4L2]), Some(form::write_v4l2),
        "Linux's struct v4l2_dv_timings"),
    row("zephyr-stm32", Own(|file| vendor_trees::read_zephyr(file, true)),
        Some(vendor_trees::write_zephyr_stm32),
        "Zephyr's node under &ltdc, whose driver reverses DE and the clock edge"),
    row("hdmi-cvt", Own(pi_cvt::read), None,
        "Raspberry Pi config.txt: hdmi_cvt"),
    row("qualcomm", Own(vendor_trees::read_qualcomm), None,
        "Qualcomm's qcom,mdss-dsi-... properties"),
    row("drm-log", Own(drm_log::read), None,
        "Modes in the kernel's DRM log and in debugfs"),
    row("xrandr", Own(xrandr::read), None,
        "What xrandr --verbose prints"),
    row("modetest", Own(modetest::read), None,
        "What modetest prints"),
    row("kmsprint", Own(kmsprint::read), None,
        "What kmsprint prints, and kmstest takes"),
    row("edid-decode", Own(edid_decode::read), None,
        "What edid-decode prints of a detailed timing"),
    row("fb-videomode", Own(by_position::read_fb_videomode), None,
        "struct fb_videomode of Linux and U-Boot"),
    row("ltdc-registers", Keys(&[form::LTDC_REGISTERS, with_ltdc_prefix(form::LTDC_REGISTERS)]), None,
        "Writes to an STM32's LTDC registers SSCR, BPCR, AWCR and TWCR"),
    row("mediatek", Keys(&[form::MEDIATEK]), None,
        "The parameters of a MediaTek LCM driver"),
    row("arduino-gfx", Own(by_position::read_arduino), None,
        "Arduino_GFX's Arduino_ESP32RGBPanel"),
    row("lovyan-gfx", Keys(&[form::LOVYAN_GFX]), None,
        "LovyanGFX's Bus_RGB"),
    row("esphome", Own(esphome::read), None,
        "An RGB display in ESPHome's YAML"),
    row("own-names", LastResort(own_names::read), None,
        "Macros, constants and Verilog parameters such as LCD_HBP or H_PW"),
];

pub(in crate::timing) fn names() -> String {
    listed(TABLE.iter().map(|row| row.name))
}

/// Every timing of every notation, in the file's order.
pub(in crate::timing) fn read(file: &ModeFile) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for row in TABLE {
        if !matches!(row.read, LastResort(_)) {
            entries.extend(row.entries(file));
        } else if entries.is_empty() {
            entries = row.entries(file).collect();
        }
    }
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
