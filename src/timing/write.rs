//! Writing a mode for the programs that take one.

use super::device_tree::{CLOCK, HORIZONTAL, INTERLACED, PANEL_TIMING, VERTICAL};
use super::{Axis, Mode};
use crate::text::rounded;

/// A way of writing a mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A line for xorg.conf, whose words `xrandr --newmode` takes too.
    Modeline,
    /// A device tree `panel-timing` node.
    DeviceTree,
    /// Linux's `struct drm_display_mode`.
    Drm,
    /// An entry for /etc/fb.modes.
    FbModes,
}

/// A mode that a notation cannot hold.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{mode} cannot be written as {}: {reason}", notation.name())]
#[non_exhaustive]
pub struct NotationError {
    /// The mode.
    pub mode: Mode,
    /// What it was to be written as.
    pub notation: Notation,
    /// What does not fit.
    pub reason: String,
}

/// A device tree cell holds the clock in Hz, in 32 bits.
const MAX_CELL_CLOCK_KHZ: u32 = u32::MAX / 1000;

impl Notation {
    /// Every notation.
    pub const ALL: &[Self] = &[Self::Modeline, Self::DeviceTree, Self::Drm, Self::FbModes];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Modeline => "modeline",
            Self::DeviceTree => "dts",
            Self::Drm => "drm",
            Self::FbModes => "fbmodes",
        }
    }

    /// The lines that spell `mode`. No notation has borders, so they become part of the porches.
    pub fn write(self, mode: &Mode) -> Result<String, NotationError> {
        if let Some(reason) = self.obstacle(mode) {
            return Err(NotationError { mode: *mode, notation: self, reason });
        }
        let lines = match self {
            Self::Modeline => vec![modeline(mode)],
            Self::DeviceTree => device_tree(mode),
            Self::Drm => drm(mode),
            Self::FbModes => fb_modes(mode),
        };
        Ok(lines.join("\n") + "\n")
    }

    fn obstacle(self, mode: &Mode) -> Option<String> {
        if let Some(defect) = mode.defect() {
            Some(defect)
        } else if mode.h.total().max(mode.v_total()) > u16::MAX.into() {
            Some(format!("a total is above {}", u16::MAX))
        } else if self == Self::DeviceTree && mode.pixel_clock_khz > MAX_CELL_CLOCK_KHZ {
            Some(format!("{CLOCK} holds at most {MAX_CELL_CLOCK_KHZ} kHz"))
        } else {
            None
        }
    }
}

/// "1920x1080_59.94".
fn name(mode: &Mode, separator: char) -> String {
    let refresh_hz = rounded(mode.refresh_hz().unwrap_or_default(), 2);
    format!("{}{separator}{refresh_hz}", mode.resolution())
}

/// Where the picture ends, the sync starts, the sync ends and the blanking ends.
fn edges(axis: Axis) -> [i32; 4] {
    let sync_start = axis.active + axis.front;
    [axis.active, sync_start, sync_start + axis.sync, axis.total()]
}

fn modeline(mode: &Mode) -> String {
    let [h, v] = mode.frame_axes();
    let numbers = |axis| edges(axis).map(|edge| edge.to_string()).join(" ");
    let sign = |axis: Axis| if axis.sync_positive { '+' } else { '-' };
    format!(
        "Modeline \"{}\" {:.3} {} {} {}HSync {}VSync{}",
        name(mode, '_'),
        mode.pixel_clock_mhz(),
        numbers(h),
        numbers(v),
        sign(h),
        sign(v),
        if mode.interlaced { " Interlace" } else { "" }
    )
}

fn device_tree(mode: &Mode) -> Vec<String> {
    let mut lines = vec![
        format!("{PANEL_TIMING} {{"),
        format!("\t/* {mode} */"),
        format!("\t{CLOCK} = <{}>;", mode.pixel_clock_khz * 1000),
    ];
    for (names, axis) in [HORIZONTAL, VERTICAL].into_iter().zip(mode.frame_axes()) {
        let values = [axis.active, axis.front, axis.sync, axis.back, axis.sync_positive.into()];
        lines
            .extend(names.iter().zip(values).map(|(name, value)| format!("\t{name} = <{value}>;")));
    }
    lines.extend(mode.interlaced.then(|| format!("\t{INTERLACED};")));
    lines.push("};".into());
    lines
}

/// The edges are sums, as the kernel's panel drivers write them.
fn drm(mode: &Mode) -> Vec<String> {
    let mut lines = vec![
        format!("/* {mode} */"),
        "static const struct drm_display_mode panel_mode = {".into(),
        format!("\t.clock = {},", mode.pixel_clock_khz),
    ];
    let mut flags = Vec::new();
    for (letter, axis) in ['h', 'v'].into_iter().zip(mode.frame_axes()) {
        let parts = [axis.active, axis.front, axis.sync, axis.back].map(|part| part.to_string());
        for (last, edge) in ["display", "sync_start", "sync_end", "total"].iter().enumerate() {
            lines.push(format!("\t.{letter}{edge} = {},", parts[..=last].join(" + ")));
        }
        let polarity = if axis.sync_positive { 'P' } else { 'N' };
        flags.push(format!("DRM_MODE_FLAG_{polarity}{}SYNC", letter.to_ascii_uppercase()));
    }
    flags.extend(mode.interlaced.then(|| "DRM_MODE_FLAG_INTERLACE".into()));
    lines.extend([format!("\t.flags = {},", flags.join(" | ")), "};".into()]);
    lines
}

/// The clock is a period in picoseconds, and each back porch comes before its front porch.
fn fb_modes(mode: &Mode) -> Vec<String> {
    const BITS_PER_PIXEL: u8 = 32;
    let [h, v] = mode.frame_axes();
    let period_ps = (1e6 / mode.pixel_clock_mhz()).round();
    let level = |axis: Axis| if axis.sync_positive { "high" } else { "low" };
    let mut lines = vec![
        format!("mode \"{}\"", name(mode, '-')),
        format!("\tgeometry {0} {1} {0} {1} {BITS_PER_PIXEL}", h.active, v.active),
        format!(
            "\ttimings {period_ps} {} {} {} {} {} {}",
            h.back, h.front, v.back, v.front, h.sync, v.sync
        ),
        format!("\thsync {}", level(h)),
        format!("\tvsync {}", level(v)),
    ];
    lines.extend(mode.interlaced.then(|| "\tlaced true".into()));
    lines.push("endmode".into());
    lines
}
