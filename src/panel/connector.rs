//! How a panel is plugged in: its interface, its connector and each pin.

use std::fmt;
use std::num::NonZeroU8;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::limits::finite;
use crate::text::listed;

/// How video reaches the panel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Interface {
    /// The standard that it follows.
    #[serde(rename = "type")]
    pub kind: Option<InterfaceKind>,
    /// Lanes, or for LVDS channels.
    #[serde(alias = "channels")]
    pub lanes: Option<NonZeroU8>,
    /// The fastest eDP lane rate that the panel takes.
    #[serde(deserialize_with = "finite")]
    pub max_lane_rate_gbps: Option<f64>,
    /// The order of bits on LVDS, as a device tree names it, such as `jeida-18`.
    pub data_mapping: Option<String>,
}

/// One name for each order of bits on LVDS, however it is typed. Three pairs have only one order,
/// whatever it is called, and SPWG is VESA's.
pub(crate) fn canonical_mapping(name: &str) -> String {
    let name = name.to_lowercase().replace([' ', '_'], "-");
    name.replace("spwg", "vesa").replace("vesa-18", "jeida-18")
}

/// A standard for sending video to a panel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are those of the standards")]
pub enum InterfaceKind {
    Edp,
    Lvds,
    Dsi,
    Rgb,
    Hdmi,
}

impl fmt::Display for InterfaceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Edp => "eDP",
            Self::Lvds => "LVDS",
            Self::Dsi => "MIPI DSI",
            Self::Rgb => "parallel RGB",
            Self::Hdmi => "HDMI",
        })
    }
}

/// The signal connector.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Connector {
    /// The part on the panel.
    pub part: Option<String>,
    /// The part on the cable.
    pub plug: Option<String>,
    /// The series of the plug. Plugs of one family with as many pins fit each other's connectors.
    pub plug_family: Option<String>,
    /// Every pin, from 1 up.
    #[serde(deserialize_with = "numbered_from_one")]
    pub pins: Vec<Pin>,
}

/// A pin that was left out could hide a hazard.
fn numbered_from_one<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<Pin>, D::Error> {
    let pins = Vec::<Pin>::deserialize(source)?;
    match pins.iter().zip(1..).find(|(pin, expected)| pin.number != *expected) {
        Some((pin, expected)) => Err(D::Error::custom(format_args!(
            "pin {} stands where pin {expected} should; list every pin, in order",
            pin.number
        ))),
        None => Ok(pins),
    }
}

/// One contact of the connector.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pin {
    /// Its place.
    pub number: usize,
    /// What the datasheet calls it.
    pub name: String,
    /// What it carries.
    pub role: PinRole,
}

/// The pins whose role is not known, as "7 (VPROG), 9 (?)", if there are any.
pub(crate) fn unknown_pins(pins: &[Pin]) -> Option<String> {
    let unknown = pins.iter().filter(|pin| pin.role == PinRole::Unknown);
    Some(listed(unknown.map(|pin| format!("{} ({})", pin.number, pin.name))))
        .filter(|list| !list.is_empty())
}

/// What a pin carries, in words that hold for every vendor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum PinRole {
    NotConnected,
    Ground,
    LogicSupply,
    DdcSupply,
    BacklightSupply,
    TouchSupply,
    /// Data or clock of the video link.
    Video,
    Aux,
    Ddc,
    HotPlug,
    BacklightEnable,
    BacklightPwm,
    SelfTest,
    TouchSignal,
    /// Any other signal.
    Signal,
    /// The anode of a backlight that has no driver of its own.
    LedAnode,
    /// Its cathode, or a feedback pin.
    LedCathode,
    /// A supply of the glass itself, such as AVDD, VGH, VGL or VCOM.
    BiasSupply,
    /// What an import could not tell. No replacement is judged safe with one.
    Unknown,
}

impl PinRole {
    pub(crate) fn is_among(self, pins: &[Pin]) -> bool {
        pins.iter().any(|pin| pin.role == self)
    }
}

impl fmt::Display for PinRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotConnected => "not connected",
            Self::Ground => "ground",
            Self::LogicSupply => "logic supply",
            Self::DdcSupply => "DDC supply",
            Self::BacklightSupply => "backlight supply",
            Self::TouchSupply => "touch supply",
            Self::Video => "video signal",
            Self::Aux => "AUX signal",
            Self::Ddc => "DDC signal",
            Self::HotPlug => "hot plug signal",
            Self::BacklightEnable => "backlight enable",
            Self::BacklightPwm => "backlight PWM",
            Self::SelfTest => "self test signal",
            Self::TouchSignal => "touch signal",
            Self::Signal => "signal",
            Self::LedAnode => "LED anode",
            Self::LedCathode => "LED cathode",
            Self::BiasSupply => "bias supply",
            Self::Unknown => "unknown role",
        })
    }
}
