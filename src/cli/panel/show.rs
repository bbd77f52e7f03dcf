//! `panelscope panel show`.

use anyhow::Result;
use serde::Serialize;

use crate::check::{self, Review};
use crate::cli::format::Format;
use crate::cli::output;
use crate::panel::Panel;
use crate::render::{self, Page};

#[derive(Serialize)]
struct Shown<'a> {
    #[serde(flatten)]
    panel: &'a Panel,
    #[serde(flatten)]
    review: Review,
}

pub(super) fn show(panel: &Panel, format: Format) -> Result<String> {
    match format {
        Format::Toml => Ok(panel.to_toml()),
        Format::Table => {
            let mut page = Page::new(output::style());
            render::panel::show(&mut page, panel, &check::review(panel));
            Ok(page.finish())
        }
        _ => Ok(format.json(&Shown { panel, review: check::review(panel) })? + "\n"),
    }
}
