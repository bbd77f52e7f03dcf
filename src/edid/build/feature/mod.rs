//! What a display can do, as a whole: each feature is spread over several blocks and flags.

mod add;
mod copy;
mod kind;
mod lift;
mod remove;

pub(super) use add::add;
pub(super) use copy::copy;
pub use kind::{Feature, UnknownFeature};
pub(super) use lift::has_hdr_in_cta;
pub(super) use remove::{is_in, remove};
