//! What drives a panel: [`Source`]s as data, a [`Board`]'s settings, and the [`Fit`] of a timing.

mod catalogue;
mod chain;
mod fit;
mod kernel;
mod negotiation;
mod others;
mod panel_keys;
mod settings;
mod signal;
mod source;
mod source_row;
mod wiring;

pub(crate) use chain::{Chain, PLAUSIBLE_REFRESH_HZ};
pub use fit::{Fit, FitError, Fitted};
pub(crate) use kernel::Delay;
pub use kernel::Kernel;
pub(crate) use negotiation::{Negotiation, Refused};
pub use settings::Board;
pub use source::{Source, SourceError};
pub(crate) use source_row::SourceRow;
