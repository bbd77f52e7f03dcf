//! `panelscope verify-checksum`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use serde::Serialize;

use super::Status;
use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judging, judged};
use super::input::{self, Inputs};
use super::item::Item;
use super::output::{self, Output};
use crate::check::{self, ByteChange, Repair, Verification};
use crate::render;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write a copy with the header and the checksums made right, unless that would hide damage
    #[arg(long, requires = "output")]
    fix: bool,
    /// Write the copy even if it hides damage; bytes that could not be read become zero
    #[arg(long, requires = "fix")]
    force: bool,
    /// Where --fix writes the copy, as binary
    #[arg(short, long, value_name = "FILE", requires = "fix")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope verify-checksum examples/dumps
  panelscope verify-checksum panel:B140XW02-V4 --json
  panelscope verify-checksum examples/damaged/edited.hex --fix -o fixed.bin";

#[derive(Serialize)]
struct FixReport<'a> {
    #[serde(flatten)]
    verification: &'a Verification,
    /// The file, unless the repair was refused.
    written: Option<&'a str>,
    changes: &'a [ByteChange],
    /// The rules that name the damage which a repair does not mend.
    unmended: Vec<&'static str>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    if let Some(target) = &args.output {
        let outcome = fix(args, target)?;
        let mut printer = Printer::new(out, format);
        printer.print(Ok(outcome))?;
        return printer.finish();
    }
    batch::run(&args.inputs, format, out, |item| {
        let verification = check::verify(&item.dump, &item.edid);
        let text = if format == Format::Table {
            let mut page = item.page(style);
            render::verify::verification(&mut page, &verification);
            page.finish()
        } else {
            item.json(format, judged(&verification.findings, &verification))?
        };
        Ok(Outcome { name: item.name(), text, findings: verification.findings })
    })
}

fn fix(args: &Args, target: &Path) -> Result<Outcome> {
    if target == Path::new("-") {
        bail!("standard output carries the report; give -o a file");
    }
    let source = only_file(&args.inputs)?;
    let item = input::single(&source)?;
    let repair = check::repair(&item.dump);
    let is_written = repair.unmended.is_empty() || args.force;
    if is_written {
        write(&item, &repair, &source, target)?;
    }

    let verification = check::verify(&item.dump, &item.edid);
    let name = target.display().to_string();
    let written = is_written.then_some(&*name);
    let text = match args.format.get() {
        Format::Table => {
            let mut page = item.page(output::style());
            render::verify::verification(&mut page, &verification);
            render::verify::repair(&mut page, &repair, written);
            page.finish()
        }
        format => {
            let changes = if is_written { &repair.changes[..] } else { &[] };
            let unmended = repair.unmended.iter().map(|finding| finding.rule).collect();
            item.json(
                format,
                judged(
                    &verification.findings,
                    FixReport { verification: &verification, written, changes, unmended },
                ),
            )?
        }
    };
    let findings = if is_written { Vec::new() } else { repair.unmended };
    Ok(Outcome { name: item.name(), text, findings })
}

fn only_file(inputs: &Inputs) -> Result<PathBuf> {
    let mut files = inputs.files()?;
    match (files.next(), files.next()) {
        (Some(file), None) => file,
        _ => bail!("--fix writes one file, so give it exactly one dump"),
    }
}

/// An EEPROM image keeps its size. In a text file, only the EDID is of use as binary.
fn write(item: &Item, repair: &Repair, source: &Path, target: &Path) -> Result<()> {
    let is_image = item.dump.form == "binary";
    let content = if is_image { &repair.image } else { &repair.image[..item.edid.bytes().len()] };
    // A file may be mended in place only if nothing else in it is lost.
    let is_whole_file =
        is_image && fs::metadata(source).is_ok_and(|file| file.len() == content.len() as u64);
    if !is_whole_file {
        output::protect_inputs(target, &[source])?;
    }
    output::write_file(target, content)
}
