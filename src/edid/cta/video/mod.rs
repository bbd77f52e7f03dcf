//! The data blocks about the picture.

pub(super) mod capability;
mod codes;
mod formats;
pub(super) mod hdr;
mod preference;

pub(crate) use capability::*;
pub(crate) use codes::*;
pub(crate) use formats::*;
pub(crate) use hdr::*;
pub(crate) use preference::*;
