//! Inspects display panels: decodes and encodes EDIDs without loss, verifies and compares them,
//! and checks timings against the panel's datasheet.
//!
//! Data flows down this list of layers, and imports point up it.
//!
//! | Layer | Its job | Start at |
//! |---|---|---|
//! | [`dump`] | Bytes in and out of files | [`dump::find`] |
//! | [`timing`] | Modes, standard tables and formulas | [`timing::Mode`] |
//! | [`edid`] | The lossless model | [`edid::Edid`] |
//! | [`panel`] | A datasheet as data | [`panel::Panel`] |
//! | [`check`] | Rules, from models to findings | [`check::Finding`] |
//! | [`diff`] | Two models to a list of changes | [`diff::edids`] |
//!
//! Rendering and the command line come after these, and are not part of the library's API.
//!
//! ```
//! use panelscope::{dump, edid::Edid};
//!
//! let file = std::fs::read("examples/dumps/B140XW02-V4.hex")?;
//! let dumps = dump::find(&file)?;
//! let edid = Edid::parse(dumps[0].edid_bytes())?;
//! assert_eq!(edid.summary().manufacturer, "AUO");
//! assert_eq!(Edid::encode(&edid.description())?.edid.bytes(), edid.bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod check;
#[doc(hidden)]
pub mod cli;
pub mod diff;
pub mod dump;
pub mod edid;
pub mod panel;
mod render;
mod text;
pub mod timing;

/// The version of the JSON output and of the files that users store.
pub(crate) const SCHEMA: u32 = 1;
