//! The notations of a timing. Each is one file, and one row of [`TABLE`].

mod allwinner;
mod display_timing;
mod drm;
mod drm_log;
pub(super) mod dts;
mod entry;
mod esp_lcd;
mod fb_modes;
pub(super) mod formula;
mod kmsprint;
mod ltdc;
pub(super) mod modeline;
mod modetest;
mod parts;
mod pi_cvt;
mod pi_overlay;
mod pi_timings;
mod qualcomm;
mod table;
mod u_boot;
mod v4l2;
mod write;
mod xrandr;
mod zephyr;

pub(super) use entry::in_use;
pub(crate) use entry::{Entry, Rank};
pub(crate) use table::TABLE;
pub(super) use table::{names, read};
pub use write::{Notation, NotationError};
