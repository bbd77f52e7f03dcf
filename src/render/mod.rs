//! From results to text.

pub(crate) mod appendix;
pub(crate) mod byte_map;
mod carried;
pub(crate) mod decode;
pub(crate) mod details;
pub(crate) mod diff;
pub(crate) mod export;
pub(crate) mod findings;
pub(crate) mod fit;
pub(crate) mod github;
pub(crate) mod html;
pub(crate) mod i2c;
pub(crate) mod inventory;
pub(crate) mod junit;
pub(crate) mod lot;
mod markup;
mod measurements;
pub(crate) mod mode;
mod page;
pub(crate) mod panel;
pub(crate) mod record;
pub(crate) mod rules;
pub(crate) mod source;
pub(crate) mod tally;
pub(crate) mod timing;
pub(crate) mod unread;
pub(crate) mod verify;

pub(crate) use page::{Cell, Page, Style, Tone};
