//! Writing a timing, and finding what that loses by reading it back.

use super::parts::{clock_hz, lengths};
use super::table::{Row, TABLE};
use crate::syntax::ModeFile;
use crate::timing::Mode;
use crate::timing::stated::Timing;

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
    /// Linux's `struct display_timing`.
    DisplayTiming,
    /// A Raspberry Pi's `hdmi_timings`.
    HdmiTimings,
    /// A Raspberry Pi's `dpi_timings`.
    DpiTimings,
    /// The parameters of a Raspberry Pi's `vc4-kms-dpi-generic` overlay.
    DpiGeneric,
    /// The parameters of a Raspberry Pi's `vc4-kms-dsi-generic` overlay.
    DsiGeneric,
    /// U-Boot's video mode string.
    UBoot,
    /// The `lcd_` keys of an Allwinner fex file.
    Allwinner,
    /// The same with the doubled `lcd_vt` of the A10, A13 and A20.
    AllwinnerA20,
    /// ESP-IDF's `esp_lcd_rgb_timing_t`.
    EspRgb,
    /// The timing of ESP-IDF's `esp_lcd_dpi_panel_config_t`.
    EspDsi,
    /// The set-up of an STM32's LTDC.
    Ltdc,
    /// Zephyr's `display-timings` node.
    Zephyr,
    /// Linux's `struct v4l2_dv_timings`.
    V4l2,
    /// Zephyr's node for an STM32's LTDC.
    ZephyrStm32,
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

/// A timing in a notation.
pub(crate) struct Written {
    pub text: String,
    /// What the notation rounded, has no place for, or cannot leave open.
    pub losses: Vec<String>,
}

/// What each of the signals is called when it is low and when it is high.
const SIGNALS: [[&str; 2]; 4] = [
    ["hsync is negative", "hsync is positive"],
    ["vsync is negative", "vsync is positive"],
    ["data enable is active low", "data enable is active high"],
    ["data is driven on the falling clock edge", "data is driven on the rising clock edge"],
];

impl std::str::FromStr for Notation {
    type Err = crate::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        crate::text::named(text, Self::ALL, Self::name)
    }
}

impl Notation {
    /// Every notation.
    #[rustfmt::skip]
    pub const ALL: &[Self] = &[
        Self::Modeline, Self::DeviceTree, Self::Drm, Self::FbModes, Self::DisplayTiming,
        Self::HdmiTimings, Self::DpiTimings, Self::DpiGeneric, Self::DsiGeneric, Self::UBoot,
        Self::Allwinner, Self::AllwinnerA20, Self::EspRgb, Self::EspDsi, Self::Ltdc, Self::Zephyr,
        Self::V4l2, Self::ZephyrStm32,
    ];

    pub(crate) fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The lines that spell `mode`. No notation has borders, so they become part of the porches.
    pub fn write(self, mode: &Mode) -> Result<String, NotationError> {
        self.write_timing(&Timing::from(*mode)).map(|written| written.text)
    }

    /// Like [`Self::write`], with the signals and the ranges.
    pub(crate) fn write_timing(self, timing: &Timing) -> Result<Written, NotationError> {
        let mode = &timing.mode;
        // Linux compares an override with the flags of the table, and not with the bus's.
        let as_override = (timing.table_flags)
            .filter(|_| matches!(self, Self::DeviceTree | Self::DisplayTiming))
            .map(|it| Timing { signals: it.signals, sync_edge: it.sync_edge, ..timing.clone() });
        let timing = as_override.as_ref().unwrap_or(timing);
        let refusal = |reason| NotationError { mode: *mode, notation: self, reason };
        if let Some(obstacle) = self.obstacle(mode) {
            return Err(refusal(obstacle));
        }
        let text =
            self.row().write.map(|write| write(timing)).unwrap_or_default().join("\n") + "\n";
        let read = self.read_back(&text).map_err(refusal)?;
        if read.mode.interlaced != mode.interlaced {
            return Err(refusal("it has no interlace".into()));
        }
        if lengths(&read.mode) != lengths(mode) {
            return Err(refusal("its numbers would be read as another mode".into()));
        }
        Ok(Written { text, losses: self.losses(timing, &read) })
    }

    fn obstacle(self, mode: &Mode) -> Option<String> {
        use Notation::*;
        let counts_hz = matches!(
            self,
            DeviceTree | DisplayTiming | DpiGeneric | DsiGeneric | EspRgb | Zephyr | ZephyrStm32
        );
        if let Some(defect) = mode.defect() {
            Some(defect)
        } else if mode.h.total().max(mode.v_total()) > u16::MAX.into() {
            Some(format!("a total is above {}", u16::MAX))
        } else if counts_hz && clock_hz(mode) > u32::MAX.into() {
            Some(format!("its clock holds at most {} kHz", u32::MAX / 1000))
        } else {
            None
        }
    }

    fn read_back(self, text: &str) -> Result<Timing, String> {
        let file = ModeFile::alone(text).map_err(|mistake| mistake.reason)?;
        let entry = self.row().entries(&file).next();
        let entry = entry.ok_or("its numbers would be read as another notation")?;
        entry.timing.map_err(|mistake| mistake.reason)
    }

    fn losses(self, timing: &Timing, read: &Timing) -> Vec<String> {
        let (name, mhz) = (self.name(), timing.mode.pixel_clock_mhz());
        let mut losses = Vec::new();
        if read.mode.pixel_clock_khz == 0 {
            losses.push(format!(
                "{name} does not hold the pixel clock of {mhz} MHz; set it elsewhere"
            ));
        } else if read.mode.pixel_clock_khz != timing.mode.pixel_clock_khz {
            let written = read.mode.pixel_clock_mhz();
            losses.push(format!("{name} rounds the pixel clock from {mhz} to {written} MHz"));
        }
        let (mut lost, mut assumed) = (Vec::new(), Vec::new());
        let levels = timing.signals.levels().into_iter().zip(read.signals.levels());
        for (levels, words) in levels.zip(SIGNALS) {
            match levels {
                (stated, kept) if stated == kept => {}
                (Some(level), _) => lost.push(words[usize::from(level)]),
                (None, kept) => assumed.extend(kept.map(|level| words[usize::from(level)])),
            }
        }
        if !lost.is_empty() {
            losses.push(format!("{name} cannot say that {}", lost.join(", or that ")));
        }
        if !assumed.is_empty() {
            losses.push(format!(
                "not stated, so check in the datasheet that {}",
                assumed.join(", and that ")
            ));
        }
        losses.extend(self.caveats(timing).map(String::from));
        losses
    }

    /// What reading it back does not show.
    fn caveats(self, timing: &Timing) -> impl Iterator<Item = &'static str> {
        let lacks_sync_edge = timing.table_flags.is_some_and(|it| !it.is_reachable());
        let has_flags = timing.table_flags.is_some() || timing.notation == Self::DeviceTree.name();
        let caveats = [
            (
                self == Self::DeviceTree
                    && !has_flags
                    && timing.signals.levels()[..2].contains(&None),
                "a sync's level is not stated, and is left to the controller; see the datasheet",
            ),
            (
                self == Self::UBoot,
                "sync is written for the sunxi driver, in whose source a set bit is a negative pulse",
            ),
            (
                self == Self::UBoot && timing.bits_per_pixel.is_none(),
                "depth:24 is assumed; write 18 for a panel of 6 bits per colour",
            ),
            (
                self == Self::DeviceTree && lacks_sync_edge,
                "Linux takes no override of this display_timing, as its flags have a PIXDATA edge and no SYNC edge",
            ),
        ];
        caveats.into_iter().filter(|(holds, _)| *holds).map(|(_, caveat)| caveat)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notations_are_the_rows_that_are_written() {
        let rows = TABLE.iter().filter(|row| row.write.is_some()).map(|row| row.name);
        assert!(rows.eq(Notation::ALL.iter().map(|notation| notation.name())));
    }
}
