//! Saying which document a result is about: above a table and on standard error.

use super::output;
use crate::document::Document;
use crate::render::{Page, Style};

/// A page headed by the name of `document`.
pub(super) fn page(document: &Document, style: Style) -> Page {
    let mut page = Page::new(style);
    let offset = document.dump().and_then(|dump| dump.image_offset);
    let offset = offset.map(|offset| format!(", at 0x{offset:X}")).unwrap_or_default();
    page.heading(&format!("{} ({}{offset})", document.name(), document.form()));
    page
}

pub(super) fn print_remarks(document: &Document) {
    for remark in &document.remarks {
        output::remark(format_args!("note: {}: {remark}", document.name()));
    }
}
