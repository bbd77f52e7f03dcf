//! The mechanical, optical, electrical and environmental tables of a datasheet.

#![allow(missing_docs, reason = "the names carry their units")]

use serde::{Deserialize, Serialize};

use super::Limits;
use super::limits::finite;

/// Size and weight. Width runs along a line of pixels, and the outline includes any brackets.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Mechanical {
    #[serde(deserialize_with = "finite")]
    pub active_width_mm: Option<f64>,
    #[serde(deserialize_with = "finite")]
    pub active_height_mm: Option<f64>,
    #[serde(deserialize_with = "finite")]
    pub pixel_pitch_mm: Option<f64>,
    pub outline_width_mm: Limits,
    pub outline_height_mm: Limits,
    pub thickness_mm: Limits,
    pub weight_g: Limits,
}

/// The finish of the front polariser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Surface {
    Glare,
    AntiGlare,
}

/// What the picture looks like. Colour coordinates are CIE 1931.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Optical {
    pub surface: Option<Surface>,
    pub bits_per_color: Option<u8>,
    pub luminance_nits: Limits,
    pub contrast_ratio: Limits,
    /// Rise and fall together.
    pub response_ms: Limits,
    pub view_left_degrees: Limits,
    pub view_right_degrees: Limits,
    pub view_up_degrees: Limits,
    pub view_down_degrees: Limits,
    /// The brightest point over the dimmest.
    pub uniformity_5_points: Limits,
    pub uniformity_13_points: Limits,
    pub crosstalk_percent: Limits,
    pub ntsc_percent: Limits,
    pub red_x: Limits,
    pub red_y: Limits,
    pub green_x: Limits,
    pub green_y: Limits,
    pub blue_x: Limits,
    pub blue_y: Limits,
    pub white_x: Limits,
    pub white_y: Limits,
}

impl Optical {
    /// The name and the `[x, y]` limits of red, green, blue and white, in that order.
    pub(crate) fn chromaticity(&self) -> [(&'static str, [Limits; 2]); 4] {
        [
            ("red", [self.red_x, self.red_y]),
            ("green", [self.green_x, self.green_y]),
            ("blue", [self.blue_x, self.blue_y]),
            ("white", [self.white_x, self.white_y]),
        ]
    }
}

/// The supply of the panel's logic, or of its touch sensor.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Supply {
    pub voltage_v: Limits,
    /// Beyond these the panel is damaged.
    pub absolute_v: Limits,
    /// The same for the control signals.
    pub signal_absolute_v: Limits,
    pub current_ma: Limits,
    pub inrush_ma: Limits,
    pub ripple_mv: Limits,
    pub power_w: Limits,
}

/// What gives the light.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BacklightKind {
    Led,
    /// A cold-cathode lamp, which needs an inverter.
    Ccfl,
}

/// The backlight's supply and its control inputs.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Backlight {
    pub kind: Option<BacklightKind>,
    pub voltage_v: Limits,
    /// Beyond these the panel is damaged.
    pub absolute_v: Limits,
    /// Across the LEDs of a module that has no driver.
    pub led_voltage_v: Limits,
    /// Through those LEDs, all strings together.
    pub led_current_ma: Limits,
    pub power_w: Limits,
    pub life_hours: Limits,
    pub enable_high_v: Limits,
    pub enable_low_v: Limits,
    pub pwm_high_v: Limits,
    pub pwm_low_v: Limits,
    pub pwm_frequency_hz: Limits,
    pub pwm_duty_percent: Limits,
    pub low_duty: Option<LowDuty>,
}

/// A duty below `below_percent` needs a frequency below `frequency_below_hz`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LowDuty {
    pub below_percent: u8,
    pub frequency_below_hz: u32,
}

/// Where the panel may be run and kept.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Environment {
    pub operating_celsius: Limits,
    pub storage_celsius: Limits,
    pub operating_humidity_percent: Limits,
    pub storage_humidity_percent: Limits,
}
