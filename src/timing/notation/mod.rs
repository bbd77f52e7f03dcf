//! The notations of a timing, each a row of [`TABLE`].
//!
//! One that is names and numbers is a `Form`. Only one with a grammar of its own is a file.

mod allwinner;
pub(crate) mod bus_flags;
mod by_position;
mod drm_log;
pub(super) mod dts;
mod edid_decode;
mod entry;
mod esphome;
mod fb_modes;
mod form;
pub(super) mod formula;
mod kmsprint;
pub(super) mod modeline;
mod modetest;
mod own_names;
mod parts;
mod pi_cvt;
mod pi_overlay;
mod pi_timings;
mod table;
mod u_boot;
mod vendor_trees;
mod vocabulary;
mod write;
mod xrandr;

pub(super) use entry::in_use;
pub(crate) use entry::{Entry, Rank};
pub(crate) use table::TABLE;
pub(super) use table::{names, read};
pub use write::{Notation, NotationError};
