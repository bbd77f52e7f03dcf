//! `panelscope decode`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Offer};
use super::inputs::Inputs;
use super::output::{self, Output};
use super::{Status, sourced};
use crate::check::{self, Verification};
use crate::edid::{AsRead, Edid};
use crate::render::inventory::{self, Unit};
use crate::render::record::{self, Decode, versioned};
use crate::render::{self, Page, Style, byte_map, unread};
use crate::text::printable_toml;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// List each address with its bytes, field and meaning
    #[arg(long)]
    bytes: bool,
    /// In the table, show only what the display is, without its modes and fields
    #[arg(long, conflicts_with_all = ["bytes", "paths"])]
    summary: bool,
    /// In the table, show each field with its path, as encode --set takes it
    #[arg(long, conflicts_with = "bytes")]
    paths: bool,
    /// Blank every serial number and container id, so that the output can be posted
    #[arg(long)]
    hide_serials: bool,
    /// Write to FILE rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs<Self>,
}

const EXAMPLES: &str = "Examples:
  panelscope decode panel:B140XW02-V4
  panelscope decode panel:B140XW02-V4 --summary
  panelscope decode panel:B140XW02-V4 --paths
  panelscope decode panel:B140XW02-V4 --bytes
  panelscope decode panel:B140XW02-V4 --format toml -o panel.toml";

impl Offer for Args {
    const FORMATS: &[Format] =
        &[Format::Table, Format::Json, Format::Jsonl, Format::Toml, Format::Csv];
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let Some(path) = args.output.as_deref().filter(|path| *path != Path::new("-")) else {
        return print(args, output::style(), out);
    };
    output::protect_inputs(path, &args.inputs.inputs)?;
    let (status, content) =
        out.diverted(|out| print(args, Style { color: false, ..output::style() }, out));
    if status? == Status::Trouble {
        bail!("{} was not written, because an input could not be read", path.display());
    }
    output::write_file(path, &content)?;
    if args.format.get() == Format::Table {
        let names = Args::FORMATS.iter().filter(|format| **format != Format::Table);
        output::note_other_format(path, "--format", names.map(|format| format.name()));
    }
    Ok(Status::Clean)
}

fn print(args: &Args, style: Style, out: &mut Output) -> Result<Status> {
    let format = args.format.get();
    batch::run_into(Printer::describing(out, format), &args.inputs, |unit| {
        let (dump, edid) = unit.require_edid()?;
        let verification = check::verify(dump, edid);
        let hide = || verification.hide_serials(edid).context(unit.name());
        let hidden = args.hide_serials.then(hide).transpose()?;
        let (edid, damage) = (hidden.as_ref().unwrap_or(edid), &verification.findings);
        let read = AsRead::new(edid, &dump.unread);
        let text = match format {
            Format::Table => table(sourced::page(unit, style), &read, &verification, args),
            Format::Toml => {
                printable_toml(&toml::to_string(&versioned(read.description()))?).into()
            }
            Format::Csv => {
                let is_no_edid = verification.holds_no_edid();
                inventory::row(
                    &Unit { source: &unit.name(), summary: &edid.summary(), damage, is_no_edid },
                    &Vec::from_iter(read.alternatives().iter().map(Edid::summary)),
                )?
            }
            _ => {
                let report = Decode::new(edid, damage, args.hide_serials, args.bytes);
                if read.is_whole() {
                    format.json(&record::sourced(Some(unit), report))?
                } else {
                    format.json(&record::sourced(Some(unit), unread::report(&report, &read)?))?
                }
            }
        };
        Ok(Outcome { text, passed: true, findings: verification.findings, ..Outcome::default() })
    })
}

fn table(mut page: Page, read: &AsRead, verification: &Verification, args: &Args) -> String {
    let damage = &verification.findings;
    if verification.holds_no_edid() && !args.bytes {
        render::decode::soundness(&mut page, Vec::new(), damage);
        return page.finish();
    }
    let mut rows = unread::summary_rows(read);
    if args.hide_serials {
        rows.retain(|(label, _)| *label != "Serial");
        rows.push(("Serial", "hidden; shown below as 0 and X".into()));
    }
    let rows = rows.into_iter().map(|(label, answer)| (label, answer.into()));
    render::decode::soundness(&mut page, rows.collect(), damage);
    if args.bytes {
        byte_map::table(&mut page, &byte_map::rows(read));
    } else if !args.summary {
        render::decode::modes(&mut page, &read.modes());
        if args.paths {
            render::details::paths(&mut page, &read.fields());
        } else {
            render::details::details(&mut page, &read.fields());
        }
    }
    page.finish()
}
