//! Inspects display panels: decodes and encodes EDIDs without loss, verifies and compares them,
//! and checks timings against the panel's datasheet.
//!
//! Data flows down this list of layers, and imports point up it.
//!
//! | Layer | Its job | Start at |
//! |---|---|---|
//! | [`timing`] | Modes, standard tables and formulas, links | [`timing::Mode`] |
//! | [`edid`] | The lossless model, and what it says | [`edid::Edid`] |
//! | [`dump`] | Finding EDIDs in bytes, and writing each form | [`dump::find`] |
//! | [`system`] | Files, connected displays, outside programs | [`document::connected`] |
//! | [`panel`] | A datasheet as data | [`panel::Panel`] |
//! | [`document`] | What an input is, decided once | [`document::open`] |
//! | [`board`] | What drives a panel, and a timing that suits both | [`board::Source`], [`board::Fit`] |
//! | [`check`] | Rules, from models to findings and verdicts | [`check::Policy`], [`check::TimingCheck`] |
//! | [`diff`] | Two models to a list of changes | [`diff::documents`] |
//! | [`eeprom`] | Testing and writing a display's EEPROM over I2C | [`eeprom`] |
//!
//! The default feature `cli` adds the command and its tables, which are not part of this API. A
//! program turns it off with `default-features = false`, and gets the same verdicts.
//!
//! ```
//! use panelscope::{check::Policy, document};
//!
//! let unit = document::single("examples/dumps/B140XW02-V4.hex".as_ref())?;
//! let (_, edid) = unit.require_edid()?;
//! assert_eq!(edid.summary().manufacturer, "AUO");
//! assert!(Policy::default().judge(&unit, None)?.passed);
//! # Ok::<(), document::InputError>(())
//! ```

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "some private items serve only the command")
)]

pub mod board;
pub mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod datasheet;
pub mod diff;
pub mod document;
pub mod dump;
pub mod edid;
pub mod eeprom;
pub mod panel;
#[cfg(feature = "cli")]
mod render;
mod rulebook;
mod syntax;
pub mod system;
mod text;
pub mod timing;

/// The version of the JSON output and of the files that users store.
pub(crate) const SCHEMA: u32 = 1;

/// Imports what pdftotext and Tesseract printed. Running them would slow a fuzzer a hundredfold.
#[cfg(fuzzing)]
pub fn import_listings(printed: &str, recognised: &str) -> Option<panel::Import> {
    let pages = system::poppler::pages_in(printed);
    let recognised = (!pages.is_empty()).then(|| (1, system::tesseract::words(recognised)));
    datasheet::of_pdf(&pages, recognised.as_slice()).import
}
