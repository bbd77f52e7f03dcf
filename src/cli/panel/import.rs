//! `panelscope panel import`.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::show::show;
use crate::cli::Status;
use crate::cli::format::{Format, FormatArgs, Offer};
use crate::cli::output::{self, Output};
use crate::document::{self, Document, Evidence};
use crate::render::html::review;
use crate::render::{self, Page, Style};

/// Make a panel file from a datasheet
///
/// Reads the model, EDID, timing, pins, power sequence and ratings, each with its page or line.
/// What cannot be read with confidence is left out and listed, and the file is marked as to be
/// reviewed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A datasheet as PDF, text, Markdown or CSV, or - for standard input
    datasheet: PathBuf,
    /// Also read tables that are pictures or in a garbled font (needs Tesseract)
    #[arg(long)]
    ocr: bool,
    /// Write to this file instead of standard output. One that differs is kept as FILE.bak
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a web page that shows each value beside the table that it was read from
    #[arg(long, value_name = "FILE.html")]
    review: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs<Args>,
}

const EXAMPLES: &str = "Examples:
  panelscope panel import examples/datasheet.txt
  panelscope panel import examples/datasheet.txt --json";

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Toml, Format::Table, Format::Json, Format::Jsonl];
    const DEFAULT: &str = "toml";
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    for path in args.output.iter().chain(&args.review) {
        output::protect_inputs(path, &[&args.datasheet])?;
    }
    let sheet = if let Some(path) = &args.review {
        write_review(args, path)?
    } else if args.ocr {
        document::recognise(&args.datasheet, &progress)?
    } else {
        document::datasheet(&args.datasheet)?
    };
    let format = args.format.get();
    let shown = show(&sheet, format)?;
    args.output.as_deref().map_or(Ok(()), |path| keep_old(path, shown.as_ref()))?;
    out.write_to(args.output.as_deref(), shown)?;
    // A file or a table on the terminal ends with the same.
    let is_seen = args.output.is_none()
        && out.is_terminal()
        && matches!(format, Format::Toml | Format::Table);
    if !is_seen {
        out.flush()?;
        let mut page = Page::new(Style { color: false, ..output::style() });
        render::panel::outcome(&mut page, &sheet);
        page.finish().lines().for_each(output::remark);
    }
    Ok(Status::Clean)
}

fn write_review(args: &Args, path: &Path) -> Result<Document> {
    let resolved = |path: &Path| fs::canonicalize(path).or_else(|_| path::absolute(path)).ok();
    if args.output.as_deref().is_some_and(|output| resolved(output) == resolved(path)) {
        bail!("-o and --review both name {}; give each a file of its own", path.display());
    }
    let evidence = Evidence::gather(&args.datasheet, args.ocr.then_some(&progress))?;
    let file = args.output.as_ref().map(|output| output.to_string_lossy());
    let page = review::page(&evidence, evidence.sheet.require_panel()?, file.as_deref());
    // A slip may name the panel file here.
    if path.is_file() && !fs::read(path).is_ok_and(|old| old.starts_with(b"<!DOCTYPE html>")) {
        keep_old(path, page.as_bytes())?;
    }
    output::write_file(path, page.as_bytes())?;
    Ok(evidence.sheet)
}

/// Any part of the file at `path` may be a person's work, which importing again must not destroy.
/// So unless it is what would be written, it is kept under the first name that is free.
fn keep_old(path: &Path, new: &[u8]) -> Result<()> {
    if !path.is_file() {
        return Ok(());
    }
    let old =
        fs::read(path).with_context(|| format!("cannot read {} to keep it", path.display()))?;
    if old.is_empty() || old == new {
        return Ok(());
    }
    let mut backup = path.with_added_extension("bak");
    for number in 2.. {
        if backup.symlink_metadata().is_err() {
            output::write_file(&backup, &old)?;
            break;
        } else if backup.is_file() && fs::read(&backup).is_ok_and(|kept| kept == old) {
            break;
        }
        backup = path.with_added_extension(format!("bak{number}"));
    }
    output::remark(format_args!("note: the old file is kept as {}", backup.display()));
    Ok(())
}

/// On a terminal the count stays on one line.
pub(in crate::cli) fn progress(done: usize, pages: usize) {
    if pages == 0 {
        return;
    }
    let end = if io::stderr().is_terminal() && done < pages { '\r' } else { '\n' };
    // The count is a courtesy, and not worth failing the run for.
    let _ = write!(io::stderr(), "text recognition: {done} of {pages} pages{end}");
}
