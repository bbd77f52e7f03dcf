//! How a panel samples its video signal.

#![allow(missing_docs, reason = "the names are those of a device tree's timing node")]

use serde::{Deserialize, Serialize};

/// The clock edge and the polarities of a parallel panel, and which signals frame the picture.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Signal {
    /// The edge on which the panel latches data. The source drives on the other.
    pub sample_edge: Option<ClockEdge>,
    pub hsync_active: Option<ActiveLevel>,
    pub vsync_active: Option<ActiveLevel>,
    pub de_active: Option<ActiveLevel>,
    pub sync_mode: Option<SyncMode>,
}

/// An edge of the pixel clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ClockEdge {
    Rising,
    Falling,
}

/// The level at which a signal is asserted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ActiveLevel {
    Low,
    High,
}

/// Whether the panel follows data enable, the sync pulses, or either.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SyncMode {
    De,
    Sync,
    DeOrSync,
}
