//! `panelscope diff`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::format::{Format, FormatArgs, JudgingOrPage};
use super::output::{self, Output};
use super::panel::import::progress;
use super::{Status, sourced};
use crate::diff::{self, Baseline, Difference, Ignore};
use crate::document::{self, Document, InputError, InputProblem, Kind};
use crate::panel::Panel;
use crate::render::html::comparison;
use crate::render::junit::Suite;
use crate::render::record::{Diff, versioned};
use crate::render::{self, github};
use crate::system::FileError;
use crate::system::file::{self, STANDARD_INPUT};
use crate::text::counted;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a datasheet, the JSON or TOML of decode, a panel file or panel:NAME
    old: PathBuf,
    /// The same, to compare it with. Two panel files are compared whole
    new: PathBuf,
    /// Can NEW replace OLD? Compares all that two datasheets state, or else two EDIDs
    #[arg(long)]
    panels: bool,
    /// Leave out a field by its path, an impact (drive, picture, features, identity, unit), serial numbers, the date or the HDMI address
    #[arg(long, value_name = "PATH|IMPACT|serial|date|port", value_delimiter = ',')]
    ignore: Vec<Ignore>,
    /// Leave out the changes that FILE agrees to, so that only others fail
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Agree to every change, and record them with their values in FILE
    #[arg(long, value_name = "FILE")]
    write_baseline: Option<PathBuf>,
    /// Also read the tables of a PDF that are pictures or in a garbled font (needs Tesseract)
    #[arg(long)]
    ocr: bool,
    #[command(flatten)]
    format: FormatArgs<JudgingOrPage>,
}

const EXAMPLES: &str = "Examples:
  panelscope diff panel:B116XTN02.3-296KC examples/dumps/B116XTN02.3-3A.hex
  panelscope diff panel:B140XW02-V4 panel:B156XTK01.0
  panelscope diff --panels B116XTN02.3-3A examples/datasheet.txt
  panelscope diff panel:B133XW01-V7 panel:B140XW02-V4 --ignore date --json
  panelscope diff panel:B133XW01-V7 panel:B140XW02-V4 --format html \\
    > diff.html";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let agreed = args.baseline.as_deref().map(read_baseline).transpose()?;
    let sides @ [old, new] = &match args.panels || args.ocr {
        true => [open(&args.old, args)?, open(&args.new, args)?],
        false => document::pair([&args.old, &args.new])?,
    };
    sides.iter().for_each(sourced::print_remarks);
    let compare = if args.panels { diff::swap } else { diff::documents };
    let mut difference = compare(old, new, &args.ignore)?;
    let recorded = args.write_baseline.as_deref().map(|path| record(path, &difference));
    if let Some(baseline) = recorded.transpose()?.or(agreed) {
        baseline.apply(&mut difference);
    }
    let difference = &difference;
    let [old, new] = &sides.each_ref().map(Document::name);
    let title = format!("{old} to {new}");
    out.write(match args.format.get() {
        Format::Table => {
            output::page(|page| render::diff::difference(page, [old, new], difference))
        }
        Format::Junit => {
            let mut suite = Suite::default();
            suite.add(&title, &difference.as_findings(), !difference.passed(), &[]);
            suite.document()
        }
        Format::Github => {
            let place = github::FileAndLine::new(Some(&args.new), None);
            github::annotations(&title, &place, &difference.as_findings(), &[])
        }
        Format::Html => comparison::page(sides, difference),
        format => {
            format.object(versioned(Diff { old, new, passed: difference.passed(), difference }))?
        }
    })?;
    Ok(Status::of(difference.passed()))
}

fn open(input: &Path, args: &Args) -> Result<Document, InputError> {
    let is_pipe = input == Path::new(STANDARD_INPUT);
    if args.ocr && is_pipe {
        return document::recognise(input, &progress);
    } else if args.panels && Panel::named(&input.to_string_lossy()).is_ok() {
        return document::panel(input);
    }
    let found = document::single(input);
    let is_datasheet = match &found {
        Ok(document) => document.kind == Kind::Datasheet,
        Err(error) => matches!(*error.problem, InputProblem::Pdf(_)),
    };
    match found {
        _ if args.ocr && is_datasheet => document::recognise(input, &progress),
        // It may be a timing in a driver, or a misspelt name.
        Err(_) if args.panels && !is_pipe => document::panel(input),
        found => found,
    }
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let read = || match file::read_text(path) {
        Err(FileError::NotFound) => bail!("no such file; write one with --write-baseline"),
        text => Ok(Baseline::from_json(&text?)?),
    };
    read().with_context(|| path.display().to_string())
}

fn record(path: &Path, difference: &Difference) -> Result<Baseline> {
    let has_content = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if has_content && read_baseline(path).is_err() {
        bail!("{} exists and is no baseline of diff; write to another file", path.display());
    }
    let baseline = Baseline::agreeing_to(difference);
    output::write_file(path, baseline.to_json().as_bytes())?;
    let count = counted(difference.changes.len(), "change");
    output::remark(format_args!("{} agrees to {count}", path.display()));
    Ok(baseline)
}
