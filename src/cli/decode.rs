//! `panelscope decode`.

use anyhow::Result;
use serde::Serialize;
use serde_json::Value as Json;

use super::Status;
use super::batch::{self, Outcome};
use super::format::{Format, FormatArgs, Offer, versioned};
use super::input::Inputs;
use super::item::Item;
use super::output::{self, Output};
use crate::check::{self, Finding};
use crate::edid::{ListedMode, Summary};
use crate::render::byte_map::{self, ByteRow};
use crate::render::{self, Style};

/// Say what a panel is, and show every field of its EDID
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// List each address with its bytes, field and meaning
    #[arg(long)]
    bytes: bool,
    #[command(flatten)]
    format: FormatArgs<Self>,
}

const EXAMPLES: &str = "Examples:
  panelscope decode panel:B140XW02-V4
  panelscope decode panel:B140XW02-V4 --bytes
  panelscope decode panel:B140XW02-V4 --format toml";

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl, Format::Toml];
}

#[derive(Serialize)]
struct Report {
    summary: Summary,
    modes: Vec<ListedMode>,
    findings: Vec<Finding>,
    edid: Json,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<ByteRow>>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    batch::run(&args.inputs, format, out, |item| {
        let text = match format {
            Format::Table => table(item, args, style),
            Format::Toml => toml::to_string(&versioned(item.edid.description()))?,
            Format::Json | Format::Jsonl => item.json(format, report(item, args))?,
        };
        // Damage is reported, but the job of decoding was done.
        Ok(Outcome { name: item.name(), text, findings: Vec::new() })
    })
}

fn report(Item { dump, edid, .. }: &Item, args: &Args) -> Report {
    Report {
        summary: edid.summary(),
        modes: edid.modes(),
        findings: check::verify(dump, edid).findings,
        edid: edid.description(),
        bytes: args.bytes.then(|| byte_map::rows(&edid.fields(), edid.bytes())),
    }
}

fn table(item: &Item, args: &Args, style: Style) -> String {
    let (mut page, edid) = (item.page(style), &item.edid);
    render::decode::summary(&mut page, &edid.summary(), &check::verify(&item.dump, edid).findings);
    if args.bytes {
        byte_map::table(&mut page, &byte_map::rows(&edid.fields(), edid.bytes()));
    } else {
        render::decode::modes(&mut page, &edid.modes());
        render::details::details(&mut page, &edid.fields());
    }
    page.finish()
}
