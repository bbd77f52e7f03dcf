//! `panelscope panel show`.

use std::path::Path;

use anyhow::Result;
use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use crate::check::{self, Review};
use crate::cli::format::Format;
use crate::cli::output;
use crate::document::{self, Document, Kind};
use crate::panel::{Doubt, Panel};
use crate::render::{self, Page};

#[derive(Serialize)]
struct Shown<'a> {
    #[serde(flatten)]
    panel: &'a Panel,
    #[serde(flatten)]
    review: Review,
    #[serde(flatten)]
    import: Option<Imported<'a>>,
}

#[derive(Serialize)]
struct Imported<'a> {
    places: Map<String, Json>,
    doubts: &'a [Doubt],
}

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
        Format::Table => {
            let mut page = Page::new(output::style());
            render::panel::show(&mut page, panel, &check::review(panel), &document.places);
            sheet.inspect(|sheet| render::panel::outcome(&mut page, sheet));
            Ok(page.finish())
        }
        _ => {
            let import = sheet.map(|sheet| Imported {
                places: sheet
                    .places
                    .iter()
                    .map(|(key, place)| (key.clone(), json!(place)))
                    .collect(),
                doubts: &sheet.doubts,
            });
            Ok(format.json(&Shown { panel, review: check::review(panel), import })? + "\n")
        }
    }
}
