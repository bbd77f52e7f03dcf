//! `panelscope decode`.

use anyhow::{Context, Result, bail};
use serde::Serialize;
use serde_json::Value as Json;

use super::Status;
use super::batch::{self, Gate, Outcome, Printer};
use super::format::{Format, FormatArgs, Offer, versioned};
use super::input::Inputs;
use super::output::{self, Output};
use crate::check::damage::{BYTES_SHIFTED, READ_FAILED};
use crate::check::{self, Finding};
use crate::edid::{Edid, ListedMode, Summary};
use crate::render::byte_map::{self, ByteRow};
use crate::render::inventory::{self, Unit};
use crate::render::{self, Page};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// List each address with its bytes, field and meaning
    #[arg(long)]
    bytes: bool,
    /// Blank every serial number and container id, so that the output can be posted
    #[arg(long)]
    hide_serials: bool,
    #[command(flatten)]
    format: FormatArgs<Self>,
}

const EXAMPLES: &str = "Examples:
  panelscope decode panel:B140XW02-V4
  panelscope decode panel:B140XW02-V4 --bytes
  panelscope decode panel:B140XW02-V4 --format toml";

impl Offer for Args {
    const FORMATS: &[Format] =
        &[Format::Table, Format::Json, Format::Jsonl, Format::Toml, Format::Csv];
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Report<'a> {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    serials_hidden: bool,
    summary: Summary,
    modes: Vec<ListedMode>,
    findings: &'a [Finding],
    #[cfg_attr(test, schemars(schema_with = "super::generated::description"))]
    edid: Json,
    #[serde(skip_serializing_if = "Option::is_none")]
    bytes: Option<Vec<ByteRow>>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    batch::run_into(Printer::gated(out, format, Gate::Open), &args.inputs, |item| {
        let (name, findings) = (item.name(), check::verify(&item.dump, &item.edid).findings);
        let hidden = args
            .hide_serials
            .then(|| without_serials(&item.edid, &findings).context(name.clone()))
            .transpose()?;
        let edid = hidden.as_ref().unwrap_or(&item.edid);
        let text = match format {
            Format::Table => table(item.page(style), edid, &findings, args),
            Format::Toml => toml::to_string(&versioned(edid.description()))?,
            Format::Csv => inventory::row(&Unit {
                source: &name,
                summary: &edid.summary(),
                damage: &findings,
            })?,
            _ => item.json(format, report(edid, &findings, args))?,
        };
        Ok(Outcome { name, text, findings })
    })
}

fn without_serials(edid: &Edid, damage: &[Finding]) -> Result<Edid> {
    if let Some(finding) =
        damage.iter().find(|finding| [BYTES_SHIFTED.name, READ_FAILED.name].contains(&finding.rule))
    {
        bail!(
            "the fields are not in their places ({}), so the serial numbers cannot be found to hide",
            finding.rule
        );
    }
    Ok(edid.without_serials()?)
}

fn report<'a>(edid: &Edid, findings: &'a [Finding], args: &Args) -> Report<'a> {
    Report {
        serials_hidden: args.hide_serials,
        summary: edid.summary(),
        modes: edid.modes(),
        findings,
        edid: edid.description(),
        bytes: args.bytes.then(|| byte_map::rows(&edid.fields(), edid.bytes())),
    }
}

fn table(mut page: Page, edid: &Edid, damage: &[Finding], args: &Args) -> String {
    let is_no_edid = |found: &Finding| found.rule == READ_FAILED.name && found.block == Some(0);
    if damage.iter().any(is_no_edid) && !args.bytes {
        render::decode::soundness(&mut page, Vec::new(), damage);
        return page.finish();
    }
    let mut summary = edid.summary();
    if args.hide_serials {
        summary.serial_text = Some("hidden; shown below as 0 and X".into());
    }
    render::decode::summary(&mut page, &summary, damage);
    if args.bytes {
        byte_map::table(&mut page, &byte_map::rows(&edid.fields(), edid.bytes()));
    } else {
        render::decode::modes(&mut page, &edid.modes());
        render::details::details(&mut page, &edid.field_values());
    }
    page.finish()
}
