//! Saying which document a result is about: in JSON, above a table and on standard error.

use anyhow::Result;
use serde::Serialize;

use super::format::{Format, versioned};
use super::output;
use crate::document::Document;
use crate::render::{Page, Style};

/// A result with the keys that say what it is about.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Sourced<'a, T> {
    source: &'a str,
    form: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    image_offset: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    connector: Option<&'a str>,
    #[serde(flatten)]
    result: T,
}

/// A panel with no EDID has no dump to name the form.
fn form(document: &Document) -> &'static str {
    document.dump().map_or("datasheet", |dump| dump.form)
}

/// `result` as the JSON object of `document`.
pub(super) fn json(document: &Document, format: Format, result: impl Serialize) -> Result<String> {
    let dump = document.dump();
    format.json(&versioned(Sourced {
        source: &document.source,
        form: form(document),
        number: document.number,
        line: document.line(),
        image_offset: dump.and_then(|dump| dump.image_offset),
        connector: dump.and_then(|dump| dump.connector.as_deref()),
        result,
    }))
}

/// A page headed by the name of `document`.
pub(super) fn page(document: &Document, style: Style) -> Page {
    let mut page = Page::new(style);
    let offset = document.dump().and_then(|dump| dump.image_offset);
    let offset = offset.map(|offset| format!(", at 0x{offset:X}")).unwrap_or_default();
    page.heading(&format!("{} ({}{offset})", document.name(), form(document)));
    page
}

pub(super) fn print_remarks(document: &Document) {
    for remark in &document.remarks {
        output::remark(format_args!("note: {}: {remark}", document.name()));
    }
}
