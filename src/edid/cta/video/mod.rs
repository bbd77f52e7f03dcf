//! The data blocks about the picture.

pub(super) mod capability;
mod codes;
mod formats;
pub(super) mod hdr;
mod preference;

pub(crate) use {capability::*, codes::*, formats::*, hdr::*, preference::*};
