//! A datasheet as data: its limits, and the catalogue of built-in panels.

mod bias;
mod built_edid;
mod catalogue;
mod connector;
mod delays;
mod export;
mod facts;
mod file;
mod limits;
mod power_table;
mod printed_edid;
mod ratings;
mod roles;
mod sequence;
mod settings;
mod signal;
mod timing_table;
mod typed;
mod typical;
mod unread;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use bias::Bias;
pub(crate) use bias::RAILS;
pub use connector::{Connector, Interface, InterfaceKind, Pin, PinRole};
pub(crate) use connector::{canonical_mapping, unknown_pins};
pub(crate) use delays::Delays;
pub(crate) use export::ExportError;
pub(crate) use facts::Fact;
pub use limits::Limits;
pub use printed_edid::PrintedEdid;
pub use ratings::{
    Backlight, BacklightKind, Environment, LowDuty, Mechanical, Optical, Supply, Surface,
};
pub use sequence::{PowerSequence, PowerStep, StepRole, SumRule};
pub use settings::{PowerTime, Pwm, SettingError};
pub use signal::{ActiveLevel, ClockEdge, Signal, SyncMode};
pub use timing_table::TimingTable;
pub(crate) use timing_table::{AxisLimits, TimingRow};
pub(crate) use typical::ROUNDING;

use crate::SCHEMA;
use crate::timing::DisplayFlags;
// Declared with the importer, and released under this path.
pub use crate::datasheet::{Doubt, DoubtKind, Import, ImportError, Place};

/// What a datasheet says about a panel, mistakes included.
///
/// ```
/// use panelscope::panel::Panel;
///
/// let panel = Panel::named("b140xw02 v4")?;
/// assert_eq!(panel.timing.h_active, Some(1366));
/// assert_eq!(&Panel::from_toml(&panel.to_toml())?, panel);
/// # Ok::<(), panelscope::panel::PanelError>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Panel {
    /// The version of the file format.
    #[serde(default = "current_schema")]
    schema: u32,
    /// The model, with its revision if that matters.
    #[serde(deserialize_with = "file::not_blank")]
    pub name: String,
    /// Whether the file was imported and nobody has yet checked it against the datasheet.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub needs_review: bool,
    /// Who makes the panel.
    pub manufacturer: Option<String>,
    /// The model as it is printed on the label, which several revisions may share.
    pub model: Option<String>,
    /// The revision of the hardware.
    pub hardware_revision: Option<String>,
    /// The laptop maker's part number.
    pub part_number: Option<String>,
    /// Which edition of the datasheet this is.
    pub datasheet: Option<String>,
    /// What the datasheet says that has no key of its own.
    #[serde(default)]
    pub notes: Vec<String>,
    /// The EDID as the datasheet prints it.
    #[serde(rename = "edid_hex")]
    pub edid: Option<PrintedEdid>,
    /// The timing table.
    #[serde(default)]
    pub timing: TimingTable,
    /// Size and weight.
    #[serde(default)]
    pub mechanical: Mechanical,
    /// What the picture looks like.
    #[serde(default)]
    pub optical: Optical,
    /// How video reaches the panel.
    #[serde(default)]
    pub interface: Interface,
    /// Clock edge, polarities and sync mode.
    #[serde(default)]
    pub signal: Signal,
    /// The supply of the logic.
    #[serde(default)]
    pub supply: Supply,
    /// The supplies of the glass that come through the connector.
    #[serde(default)]
    pub bias: Bias,
    /// The backlight.
    #[serde(default)]
    pub backlight: Backlight,
    /// The supply of the touch sensor.
    #[serde(default)]
    pub touch: Supply,
    /// Temperature and humidity.
    #[serde(default)]
    pub environment: Environment,
    /// Switching on and off.
    #[serde(default)]
    pub power_sequence: PowerSequence,
    /// The connector and its pins.
    #[serde(default)]
    pub connector: Connector,
    /// The keys that an import could not read in full, each with the reason. See [`Self::doubt`].
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub unread: BTreeMap<String, String>,
    /// The flags of the driver's `display_timing` that the limits are from.
    #[serde(skip)]
    pub(crate) table_flags: Option<DisplayFlags>,
}

fn current_schema() -> u32 {
    SCHEMA
}

/// Why there is no panel.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum PanelError {
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Mistake { line: usize, reason: String },
    #[error("it has schema {schema}, and this version of panelscope reads schema {SCHEMA}")]
    #[non_exhaustive]
    OtherSchema { schema: u32 },
    #[error("no built-in panel is called {name:?}{}", nearest.as_ref().map_or(String::new(), |name| format!(" (did you mean {name}?)")))]
    #[non_exhaustive]
    Unknown { name: String, nearest: Option<String> },
}

impl Panel {
    /// A panel of which only the name is known.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            schema: SCHEMA,
            name: name.into(),
            needs_review: false,
            manufacturer: None,
            model: None,
            hardware_revision: None,
            part_number: None,
            datasheet: None,
            notes: Vec::new(),
            edid: None,
            timing: TimingTable::default(),
            mechanical: Mechanical::default(),
            optical: Optical::default(),
            interface: Interface::default(),
            signal: Signal::default(),
            supply: Supply::default(),
            bias: Bias::default(),
            backlight: Backlight::default(),
            touch: Supply::default(),
            environment: Environment::default(),
            power_sequence: PowerSequence::default(),
            connector: Connector::default(),
            unread: BTreeMap::new(),
            table_flags: None,
        }
    }
}
