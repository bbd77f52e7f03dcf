//! What drives a panel: [`Source`]s as data, a [`Board`]'s settings, and the [`Fit`] of a timing.

mod catalogue;
mod chain;
mod fit;
mod scope;
mod search;
mod settings;
mod signal;
mod source;

pub(crate) use chain::{Chain, HDMI_1_MAX_KHZ, PLAUSIBLE_REFRESH_HZ, SourceRow};
pub use fit::{Fit, FitError, Fitted};
pub use settings::Board;
pub use source::{Source, SourceError};
