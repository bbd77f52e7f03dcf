//! `panelscope panel show`.

use std::path::Path;

use anyhow::Result;

use crate::check;
use crate::cli::format::Format;
use crate::cli::output;
use crate::document::{self, Document, Kind};
use crate::render::{self, record};

pub(super) fn run(panel: &Path, format: Format) -> Result<String> {
    let document = document::panel(panel)?;
    // A datasheet's remarks are among its doubts, which are shown.
    for remark in document.remarks.iter().filter(|_| document.kind != Kind::Datasheet) {
        output::remark(format_args!("note: {}: {remark}", document.source));
    }
    show(&document, format)
}

pub(super) fn show(document: &Document, format: Format) -> Result<String> {
    let panel = document.require_panel()?;
    let sheet = Some(document).filter(|it| it.kind == Kind::Datasheet);
    match format {
        Format::Toml => {
            Ok(sheet.map_or_else(|| panel.to_toml(), |it| render::panel::file(panel, it)))
        }
        Format::Table => Ok(output::page(|page| {
            render::panel::show(page, panel, &check::review(panel), &document.places);
            sheet.inspect(|sheet| render::panel::outcome(page, sheet));
        })),
        _ => format.object(record::panel(panel, document)),
    }
}
