//! The data blocks about sound.

pub(super) mod formats;
mod hdmi;
mod speakers;

pub(crate) use formats::*;
pub(crate) use hdmi::*;
pub(crate) use speakers::*;
