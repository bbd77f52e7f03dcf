//! Datasheets as input.

use anyhow::Result;

use super::item::Item;

/// The EDID of a datasheet, or `None` if `content` is not one.
pub(super) fn read(_source: &str, _content: &[u8]) -> Option<Result<Item>> {
    None
}
