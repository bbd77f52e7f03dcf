//! The forms of boot loaders, vendors' files and the libraries of microcontrollers.

use super::Counting::{Ends, PackedEnds, Totals};
use super::Unit::{Hz, Khz, Mhz, Picoseconds};
use super::{Defaults, FB_VIDEOMODE, Flags, Form, NONE, Name, PLAIN, high, low};

/// After `video=ctfb:`. The defaults are U-Boot's built-in mode 0.
pub const U_BOOT_CTFB: Form = Form {
    lengths: [["x", "ri", "hs", "le"], ["y", "lo", "vs", "up"]],
    clocks: &[("pclk_khz", Khz), ("pclk", Picoseconds)],
    levels: [high("HOR_HIGH_ACT").or(false), high("VERT_HIGH_ACT").or(false), NONE, NONE],
    is_derived: true,
    defaults: Some(Defaults {
        lengths: [[640, 24, 96, 40], [480, 11, 2, 32]],
        clock_hz: 25_180_000.0,
        warning: "U-Boot takes what is missing from its built-in 640x480 mode",
    }),
    ..FB_VIDEOMODE
};

/// The sunxi driver, which alone reads `CONFIG_VIDEO_LCD_MODE`, inverts both syncs.
pub const U_BOOT: Form = Form {
    levels: [low("HOR_HIGH_ACT").or(true), low("VERT_HIGH_ACT").or(true), NONE, NONE],
    ..U_BOOT_CTFB
};

pub const PI_DSI: Form = Form {
    lengths: [["hactive", "hfp", "hsync", "hbp"], ["vactive", "vfp", "vsync", "vbp"]],
    clocks: &[("clock-frequency", Hz)],
    defaults: pi_defaults([[840, 46, 2, 44], [480, 16, 2, 18]], 30e6),
    ..PLAIN
};

#[rustfmt::skip]
pub const PI_DPI: Form = Form {
    levels: [
        low("hsync-invert").or(true), low("vsync-invert").or(true), low("de-invert").or(true),
        low("pixclk-invert").or(true),
    ],
    interlace: "interlaced",
    defaults: pi_defaults([[800, 24, 72, 96], [480, 3, 10, 7]], 29.5e6),
    ..PI_DSI
};

const fn pi_defaults(lengths: [[i32; 4]; 2], clock_hz: f64) -> Option<Defaults> {
    let warning = "the overlay uses its defaults for what is missing";
    Some(Defaults { lengths, clock_hz, warning })
}

pub const ALLWINNER: Form = Form {
    marks: &["lcd_x"],
    lengths: [
        ["lcd_x", "lcd_ht", "lcd_hspw|lcd_hv_hspw", "lcd_hbp"],
        ["lcd_y", "lcd_vt", "lcd_vspw|lcd_hv_vspw", "lcd_vbp"],
    ],
    counting: Totals { v_total_factor: 1 },
    clocks: &[("lcd_dclk_freq", Mhz)],
    flags: &[Flags { key: "lcd_hv_sync_polarity", prefix: "", names: &["V_HIGH", "H_HIGH"] }],
    levels: [high("H_HIGH"), high("V_HIGH"), NONE, NONE],
    defaults: Some(Defaults { lengths: [[0, 0, 1, 0]; 2], clock_hz: 0.0, warning: "" }),
    ..PLAIN
};

/// `lcd_io_cfg0` goes whole into the polarity register, from bit 24.
#[rustfmt::skip]
pub const ALLWINNER_A20: Form = Form {
    lengths: [
        ["lcd_x", "lcd_ht", "lcd_hv_hspw|lcd_hspw", "lcd_hbp"],
        ["lcd_y", "lcd_vt", "lcd_hv_vspw|lcd_vspw", "lcd_vbp"],
    ],
    counting: Totals { v_total_factor: 2 },
    flags: &[Flags { key: "lcd_io_cfg0", prefix: "", names: &[
        "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "", "",
        "V_HIGH", "H_HIGH", "FALLING", "DE_LOW",
    ] }],
    levels: [high("H_HIGH"), high("V_HIGH"), low("DE_LOW"), low("FALLING")],
    ..ALLWINNER
};

const fn esp_names(width: Name, height: Name) -> [[Name; 4]; 2] {
    [
        [width, "hsync_front_porch", "hsync_pulse_width", "hsync_back_porch"],
        [height, "vsync_front_porch", "vsync_pulse_width", "vsync_back_porch"],
    ]
}

#[rustfmt::skip]
pub const ESP_RGB: Form = Form {
    marks: &["h_res", "hsync_pulse_width"],
    lengths: esp_names("h_res", "v_res"),
    clocks: &[("pclk_hz", Hz)],
    levels: [
        high("hsync_idle_low").or(false), high("vsync_idle_low").or(false),
        low("de_idle_high").or(true), low("pclk_active_neg").or(true),
    ],
    ..PLAIN
};

pub const ESP_DSI: Form = Form {
    marks: &["h_size"],
    lengths: esp_names("h_size", "v_size"),
    clocks: &[("dpi_clock_freq_mhz", Mhz)],
    ..PLAIN
};

/// A polarity is the level at rest.
pub const ARDUINO_GFX: Form = Form {
    lengths: esp_names("width", "height"),
    clocks: &[("prefer_speed", Hz)],
    levels: [low("hsync_polarity"), low("vsync_polarity"), NONE, low("pclk_active_neg")],
    ..PLAIN
};

/// `pclk_active_neg` is there too, and does nothing.
pub const LOVYAN_GFX: Form = Form {
    marks: &["freq_write", "hsync_pulse_width"],
    lengths: esp_names("panel_width", "panel_height"),
    has_size_apart: true,
    clocks: &[("freq_write", Hz)],
    levels: [
        low("hsync_polarity"),
        low("vsync_polarity"),
        low("de_idle_high"),
        low("pclk_idle_high"),
    ],
    is_derived: true,
    ..PLAIN
};

pub const ESPHOME: Form = Form {
    lengths: esp_names("width", "height"),
    clocks: &[("pclk_frequency", Hz)],
    levels: [NONE, NONE, NONE, low("pclk_inverted")],
    left_out: &["<<"],
    ..PLAIN
};

pub const ESPHOME_RPI_DPI_RGB: Form = Form {
    levels: [NONE, NONE, NONE, low("pclk_inverted").or(false)],
    defaults: Some(Defaults {
        lengths: [[0, 20, 10, 10], [0, 10, 10, 10]],
        clock_hz: 16e6,
        warning: "ESPHome uses its defaults for what is missing",
    }),
    ..ESPHOME
};

/// `TotalHeigh` is ST's spelling. ST gives the polarity of "not data enable", as Linux's driver
/// shows. The clock comes from a PLL, and is not here.
pub const LTDC: Form = Form {
    marks: &["HorizontalSync"],
    lengths: [
        ["HorizontalSync", "AccumulatedHBP", "AccumulatedActiveW", "TotalWidth"],
        ["VerticalSync", "AccumulatedVBP", "AccumulatedActiveH", "TotalHeigh"],
    ],
    counting: Ends,
    levels: [high("HSPolarity"), high("VSPolarity"), low("DEPolarity"), low("PCPolarity")],
    ..PLAIN
};

/// The polarities are in `GCR`, which programs change bit by bit.
pub const LTDC_REGISTERS: Form = Form {
    marks: &["SSCR"],
    lengths: [["SSCR", "BPCR", "AWCR", "TWCR"]; 2],
    counting: PackedEnds,
    ..PLAIN
};

/// ST's older library, and libopencm3, put `LTDC_` before each name.
pub const fn with_ltdc_prefix(form: Form) -> Form {
    Form { prefix: "LTDC_", ..form }
}

/// `PLL_CLOCK` is the clock of DSI, and not that of the pixels.
#[rustfmt::skip]
pub const MEDIATEK: Form = Form {
    marks: &["horizontal_sync_active"],
    lengths: [
        ["horizontal_active_pixel", "horizontal_frontporch", "horizontal_sync_active", "horizontal_backporch"],
        ["vertical_active_line", "vertical_frontporch", "vertical_sync_active", "vertical_backporch"],
    ],
    ..PLAIN
};
