//! Inspects display panels: decodes and encodes EDIDs without loss, verifies and compares them,
//! and checks timings against the panel's datasheet.
//!
//! # Is this dump sound?
//!
//! ```
//! use panelscope::document::Document;
//!
//! let verification = Document::open("examples/damaged/slipped.hex")?.verify()?;
//! verification.findings.iter().for_each(|finding| println!("{finding}"));
//! assert!(!verification.is_sound());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What changed?
//!
//! ```
//! use panelscope::{diff, document::Document};
//!
//! let old = Document::open("examples/dumps/B116XTN02.3-296KC.hex")?;
//! let new = Document::open("examples/dumps/B116XTN02.3-3A.hex")?;
//! let changes = diff::documents(&old, &new, &["serial".parse()?])?.changes;
//! changes.iter().for_each(|change| println!("{}: {change}", change.path));
//! # assert!(!changes.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Does this mode suit this datasheet?
//!
//! ```
//! use panelscope::panel::Panel;
//!
//! let report = Panel::open("examples/datasheet.txt")?.check_mode("cvt:1366x768@60".parse()?)?;
//! report.findings.iter().for_each(|finding| println!("{finding}"));
//! assert!(!report.passed);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whatever an option of the command takes parses with [`str::parse`], and a file with `open`.
//!
//! # Layers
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
//! | [`diff`] | Two models to a list of changes; lots | [`diff::documents`], [`diff::lot::Order`] |
//! | [`eeprom`] | Testing and writing a display's EEPROM over I2C | [`eeprom`] |
//!
//! The default feature `cli` adds the command and its tables, which are not part of this API. A
//! program turns it off with `default-features = false`, and gets the same verdicts.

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
// It writes the generated docs from private types, and so is compiled with the unit tests.
#[cfg(test)]
#[cfg(feature = "cli")]
#[path = "../tests/generated/mod.rs"]
mod generated;
pub mod panel;
#[cfg(feature = "cli")]
mod render;
mod rulebook;
mod syntax;
pub mod system;
mod text;
pub mod timing;

pub use text::ParseError;

/// The version of the JSON output and of the files that users store.
pub(crate) const SCHEMA: u32 = 1;

/// Imports pages as the PDF engine lists them, in JSON, and again as if they were recognised.
/// Starting from PDFs would fuzz the engine, and a hundred times slower.
#[cfg(fuzzing)]
pub fn import_listings(printed: &str, recognised: &str) -> Option<panel::Import> {
    use system::pdf::{Page, Rule};
    let pages = |json: &str| -> Vec<Page> {
        let listed = serde_json::from_str::<Result<Vec<Page>, ()>>(json).into_iter().flatten();
        listed.flatten().map(|page| Page { rules: Rule::joined(page.rules), ..page }).collect()
    };
    let recognised: Vec<_> = (1..).zip(pages(recognised)).collect();
    datasheet::of_pdf(&pages(printed), &recognised).import
}
