//! A datasheet as data: its limits, and the catalogue of built-in panels.

mod catalogue;
pub(crate) mod import;
mod limits;
mod printed_edid;
mod timing_table;

use serde::{Deserialize, Serialize};

pub use limits::Limits;
pub use printed_edid::PrintedEdid;
pub use timing_table::TimingTable;

use crate::SCHEMA;

/// What a datasheet says about a panel, mistakes included.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Panel {
    /// The version of the file format.
    #[serde(default = "current_schema")]
    schema: u32,
    /// The model, with its revision if that matters.
    pub name: String,
    /// Whether the file was imported and nobody has yet held it against the datasheet.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub needs_review: bool,
    /// The EDID as the datasheet prints it.
    #[serde(rename = "edid_hex")]
    pub edid: Option<PrintedEdid>,
    /// The timing table.
    #[serde(default)]
    pub timing: TimingTable,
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
    /// Reads a panel file.
    pub fn from_toml(text: &str) -> Result<Self, PanelError> {
        let panel: Self = toml::from_str(text).map_err(|error| PanelError::Mistake {
            line: crate::text::line_at(text, error.span().map_or(0, |span| span.start)),
            reason: error.message().into(),
        })?;
        match panel.schema {
            SCHEMA => Ok(panel),
            schema => Err(PanelError::OtherSchema { schema }),
        }
    }
}
