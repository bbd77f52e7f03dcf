//! `panelscope check`.

use anyhow::Result;
use serde::Serialize;

use super::Status;
use super::batch::{self, Outcome};
use super::format::{Format, FormatArgs, Judging};
use super::input::{self, Inputs};
use super::output::{self, Output};
use crate::check::{self, Finding};
use crate::panel::Panel;
use crate::render;

/// Run every rule: damage, timing, datasheet and conformance
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// A built-in panel or a panel file [default: the one that the EDID comes from]
    #[arg(long)]
    panel: Option<String>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

#[derive(Serialize)]
struct Report<'a> {
    panel: Option<&'a str>,
    findings: &'a [Finding],
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    let given_panel = args.panel.as_deref().map(input::panel).transpose()?;
    batch::run(&args.inputs, format, out, |item| {
        let panel =
            given_panel.as_ref().or(item.panel.as_ref()).or_else(|| Panel::matching(&item.edid));
        let findings = check::inspect(&item.dump, &item.edid, panel);
        let text = if format == Format::Table {
            let mut page = item.page(style);
            render::findings::list(&mut page, &findings);
            page.finish()
        } else {
            item.json(
                format,
                Report { panel: panel.map(|panel| &*panel.name), findings: &findings },
            )?
        };
        Ok(Outcome { name: item.name(), text, findings })
    })
}
