//! `panelscope verify-checksum`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::batch::{self, Outcome, Printer};
use super::format::{Format, FormatArgs, Judging};
use super::inputs::{self, Inputs};
use super::output::{self, Output};
use super::{Status, sourced};
use crate::check::{self, Repair};
use crate::document::{self, Document};
use crate::dump::Dump;
use crate::render;
use crate::render::record::{self, Verify};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Write a copy with the header and the checksums made right, unless that would hide damage
    #[arg(long, requires = "output")]
    fix: bool,
    /// Repair wrong bytes from sound units of the same model: a dump, a folder or panel:NAME
    #[arg(long, value_name = "INPUT", requires = "fix")]
    like: Vec<PathBuf>,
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
  panelscope verify-checksum examples/damaged/edited.hex --fix -o fixed.bin
  panelscope verify-checksum examples/damaged/flipped.hex --fix \\
    --like examples/dumps -o fixed.bin";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    if let Some(target) = &args.output {
        if target == Path::new("-") {
            bail!("standard output carries the report; give -o a file");
        }
        let source = only_file(&args.inputs)?;
        let unit = inputs::single(&source)?;
        let outcome = fix(args, &source, &unit, target)?;
        let mut printer = Printer::new(out, format);
        printer.print(unit.name(), Ok(outcome))?;
        return printer.finish();
    }
    batch::run(&args.inputs, format, out, |unit| {
        let verification = unit.verify()?;
        let text = if format == Format::Table {
            let mut page = sourced::page(unit, style);
            render::verify::verification(&mut page, &verification);
            page.finish()
        } else {
            format.json(&record::sourced(Some(unit), Verify::new(&verification)))?
        };
        let passed = verification.is_sound();
        Ok(Outcome { text, passed, findings: verification.findings, ..Outcome::default() })
    })
}

fn fix(args: &Args, source: &Path, unit: &Document, target: &Path) -> Result<Outcome> {
    let (dump, edid) = unit.require_edid()?;
    output::protect_inputs(target, &args.like)?;
    let repair = match &args.like[..] {
        [] => check::repair(dump),
        like => {
            let units = like.iter().flat_map(|input| document::open(input));
            check::repair_like(dump, &units.collect::<Result<Vec<_>, _>>()?)?
        }
    };
    let is_written = repair.is_complete() || args.force;
    if is_written {
        write(dump, &repair, source, target)?;
    }

    let verification = check::verify(dump, edid);
    let name = target.display().to_string();
    let written = is_written.then_some(&*name);
    let text = match args.format.get() {
        Format::Table => {
            let mut page = sourced::page(unit, output::style());
            render::verify::verification(&mut page, &verification);
            render::verify::repair(&mut page, &repair, written);
            page.finish()
        }
        format => format.json(&record::sourced(
            Some(unit),
            Verify::new(&verification).with_fix(&repair, written),
        ))?,
    };
    let findings = if is_written { Vec::new() } else { repair.unmended };
    Ok(Outcome { text, passed: is_written, findings, ..Outcome::default() })
}

fn only_file(inputs: &Inputs) -> Result<PathBuf> {
    let mut files = inputs.files();
    match (files.next(), files.next()) {
        (Some(file), None) => Ok(file?),
        _ => bail!("--fix writes one file, so give it exactly one dump"),
    }
}

/// An EEPROM image keeps its size. In a text file, only the EDID is of use as binary.
fn write(dump: &Dump, repair: &Repair, source: &Path, target: &Path) -> Result<()> {
    let is_image = dump.form == "binary";
    let content = if is_image { &repair.image } else { repair.edid_bytes() };
    // A file may be repaired in place only if nothing else in it is lost.
    let is_whole_file =
        is_image && fs::metadata(source).is_ok_and(|file| file.len() == content.len() as u64);
    if !is_whole_file {
        output::protect_inputs(target, &[source])?;
    }
    output::write_file(target, content)
}
