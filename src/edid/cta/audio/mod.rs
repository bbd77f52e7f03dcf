//! The data blocks about sound.

mod formats;
mod hdmi;
mod speakers;

pub(crate) use {formats::*, hdmi::*, speakers::*};
