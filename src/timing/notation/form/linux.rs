//! The forms of Linux, and the device trees of Zephyr and Qualcomm.

use super::Counting::Edges;
use super::Unit::{FramesPerSecond, Hz, Khz, Picoseconds};
use super::{Flags, Form, NONE, Name, PLAIN, high, low, pair};

const fn tree_names(width: Name, height: Name) -> [[Name; 4]; 2] {
    [
        [width, "hfront-porch", "hsync-len", "hback-porch"],
        [height, "vfront-porch", "vsync-len", "vback-porch"],
    ]
}

pub const DEVICE_TREE: Form = Form {
    lengths: tree_names("hactive", "vactive"),
    has_ranges: true,
    clocks: &[("clock-frequency", Hz)],
    levels: [
        high("hsync-active"),
        high("vsync-active"),
        high("de-active"),
        high("pixelclk-active"),
    ],
    sync_edge: high("syncclk-active"),
    interlace: "interlaced",
    refused: &["doublescan", "doubleclk"],
    ..PLAIN
};

/// The size is that of the node's parent.
pub const ZEPHYR: Form = Form { lengths: tree_names("width", "height"), ..DEVICE_TREE };

/// The driver copies the last two to the LTDC's register, where they mean the opposite.
pub const ZEPHYR_STM32: Form = Form {
    levels: [high("hsync-active"), high("vsync-active"), low("de-active"), low("pixelclk-active")],
    ..ZEPHYR
};

pub const QUALCOMM: Form = Form {
    prefix: "qcom,mdss-dsi-",
    lengths: [
        ["panel-width", "h-front-porch", "h-pulse-width", "h-back-porch"],
        ["panel-height", "v-front-porch", "v-pulse-width", "v-back-porch"],
    ],
    added: [["h-right-border", "", "h-left-border"], ["v-bottom-border", "", "v-top-border"]],
    clocks: &[("panel-framerate", FramesPerSecond)],
    left_out: &["panel-clockrate"],
    ..PLAIN
};

#[rustfmt::skip]
pub const DRM: Form = Form {
    marks: &["hdisplay"],
    lengths: [
        ["hdisplay", "hsync_start", "hsync_end", "htotal"],
        ["vdisplay", "vsync_start", "vsync_end", "vtotal"],
    ],
    counting: Edges,
    clocks: &[("clock", Khz)],
    rate: "vrefresh",
    flags: &[Flags { key: "flags", prefix: "DRM_MODE_FLAG_", names: &[
        "PHSYNC", "NHSYNC", "PVSYNC", "NVSYNC", "INTERLACE", "DBLSCAN", "CSYNC", "PCSYNC", "NCSYNC",
        "HSKEW", "BCAST", "PIXMUX", "DBLCLK", "CLKDIV2",
    ] }],
    levels: [pair("PHSYNC", "NHSYNC"), pair("PVSYNC", "NVSYNC"), NONE, NONE],
    interlace: "INTERLACE",
    refused: &["DBLSCAN"],
    left_out: &["CSYNC", "PCSYNC", "NCSYNC", "DBLCLK", "CLKDIV2", "hskew", "vscan"],
    ..PLAIN
};

/// What a `panel_desc` adds to its modes. Only the `SAMPLE` names speak of the panel.
#[rustfmt::skip]
pub const BUS_FLAGS: Form = Form {
    flags: &[Flags { key: "bus_flags", prefix: "DRM_BUS_FLAG_", names: &[
        "DE_LOW", "DE_HIGH", "PIXDATA_DRIVE_POSEDGE", "PIXDATA_DRIVE_NEGEDGE", "DATA_MSB_TO_LSB",
        "DATA_LSB_TO_MSB", "SYNC_DRIVE_POSEDGE", "SYNC_DRIVE_NEGEDGE", "SHARP_SIGNALS",
        "PIXDATA_SAMPLE_POSEDGE", "PIXDATA_SAMPLE_NEGEDGE", "SYNC_SAMPLE_POSEDGE",
        "SYNC_SAMPLE_NEGEDGE", "PIXDATA_POSEDGE", "PIXDATA_NEGEDGE",
    ] }],
    levels: [NONE, NONE, pair("DE_HIGH", "DE_LOW"), pair(
        "PIXDATA_DRIVE_POSEDGE|PIXDATA_SAMPLE_NEGEDGE|PIXDATA_POSEDGE",
        "PIXDATA_DRIVE_NEGEDGE|PIXDATA_SAMPLE_POSEDGE|PIXDATA_NEGEDGE",
    )],
    ..PLAIN
};

#[rustfmt::skip]
pub const DISPLAY_TIMING: Form = Form {
    marks: &["hfront_porch"],
    lengths: [
        ["hactive", "hfront_porch", "hsync_len", "hback_porch"],
        ["vactive", "vfront_porch", "vsync_len", "vback_porch"],
    ],
    has_ranges: true,
    clocks: &[("pixelclock", Hz)],
    flags: &[Flags { key: "flags", prefix: "DISPLAY_FLAGS_", names: &[
        "HSYNC_LOW", "HSYNC_HIGH", "VSYNC_LOW", "VSYNC_HIGH", "DE_LOW", "DE_HIGH", "PIXDATA_POSEDGE",
        "PIXDATA_NEGEDGE", "INTERLACED", "DOUBLESCAN", "DOUBLECLK", "SYNC_POSEDGE", "SYNC_NEGEDGE",
    ] }],
    levels: [
        pair("HSYNC_HIGH", "HSYNC_LOW"), pair("VSYNC_HIGH", "VSYNC_LOW"), pair("DE_HIGH", "DE_LOW"),
        pair("PIXDATA_POSEDGE", "PIXDATA_NEGEDGE"),
    ],
    sync_edge: pair("SYNC_POSEDGE", "SYNC_NEGEDGE"),
    interlace: "INTERLACED",
    refused: &["DOUBLESCAN", "DOUBLECLK"],
    ..PLAIN
};

/// An interlaced mode has the porches of each field.
#[rustfmt::skip]
pub const V4L2: Form = Form {
    marks: &["hfrontporch"],
    lengths: [
        ["width", "hfrontporch", "hsync", "hbackporch"],
        ["height", "vfrontporch", "vsync", "vbackporch"],
    ],
    added: [[""; 3], ["il_vfrontporch", "il_vsync", "il_vbackporch"]],
    clocks: &[("pixelclock", Hz)],
    flags: &[Flags { key: "polarities", prefix: "V4L2_DV_", names: &["VSYNC_POS_POL", "HSYNC_POS_POL"] }],
    levels: [high("HSYNC_POS_POL").or(false), high("VSYNC_POS_POL").or(false), NONE, NONE],
    interlace: "interlaced",
    ..PLAIN
};

#[rustfmt::skip]
pub const FB_VIDEOMODE: Form = Form {
    marks: &["xres", "left_margin"],
    lengths: [
        ["xres", "right_margin", "hsync_len", "left_margin"],
        ["yres", "lower_margin", "vsync_len", "upper_margin"],
    ],
    clocks: &[("pixclock_khz", Khz), ("pixclock", Picoseconds)],
    rate: "refresh",
    flags: &[
        Flags { key: "sync", prefix: "FB_SYNC_", names: &[
            "HOR_HIGH_ACT", "VERT_HIGH_ACT", "EXT", "COMP_HIGH_ACT", "BROADCAST", "ON_GREEN",
        ] },
        Flags { key: "vmode", prefix: "FB_VMODE_", names: &["INTERLACED", "DOUBLE", "NONINTERLACED"] },
    ],
    levels: [high("HOR_HIGH_ACT").or(false), high("VERT_HIGH_ACT").or(false), NONE, NONE],
    interlace: "INTERLACED",
    refused: &["DOUBLE"],
    left_out: &["EXT", "COMP_HIGH_ACT", "BROADCAST", "ON_GREEN"],
    ..PLAIN
};

pub const FBSET: Form = Form {
    lengths: [["xres", "right", "hslen", "left"], ["yres", "lower", "vslen", "upper"]],
    clocks: &[("pixclock", Picoseconds)],
    levels: [high("hsync"), high("vsync"), NONE, NONE],
    interlace: "laced",
    refused: &["double"],
    left_out: &["csync", "gsync", "extsync", "bcast"],
    ..PLAIN
};
