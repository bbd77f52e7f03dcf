//! The data blocks about the picture.

mod capability;
mod codes;
mod formats;
mod hdr;
mod preference;

pub(crate) use {capability::*, codes::*, formats::*, hdr::*, preference::*};
