//! `panelscope panel import`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::show::show;
use crate::cli::Status;
use crate::cli::format::{Format, FormatArgs, Offer};
use crate::cli::output::{self, Output};
use crate::document::{self, Document};
use crate::render::{self, Page, Style};
use crate::system::file;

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
    /// Write to this file instead of standard output. A reviewed one is kept as FILE.bak
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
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
    if let Some(path) = &args.output {
        output::protect_inputs(path, &[&args.datasheet])?;
    }
    let sheet = if args.ocr {
        document::recognise(&args.datasheet, &progress)?
    } else {
        document::datasheet(&args.datasheet)?
    };
    let format = args.format.get();
    args.output.as_deref().map_or(Ok(()), keep_if_reviewed)?;
    out.write_to(args.output.as_deref(), show(&sheet, format)?)?;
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

/// A review is a person's work, which importing again must not destroy.
fn keep_if_reviewed(path: &Path) -> Result<()> {
    let old = path.is_file().then(|| file::read(path).ok()).flatten().unwrap_or_default();
    let is_reviewed = |found: Document| found.panel().is_some_and(|panel| !panel.needs_review);
    if document::parse("", old.clone()).flatten().any(is_reviewed) {
        let mut backup = path.as_os_str().to_owned();
        backup.push(".bak");
        output::write_file(backup.as_ref(), &old)?;
        output::remark(format_args!("note: the reviewed file is kept as {}", backup.display()));
    }
    Ok(())
}

/// On a terminal the count stays on one line.
fn progress(done: usize, pages: usize) {
    let end = if io::stderr().is_terminal() && done < pages { '\r' } else { '\n' };
    // The count is a courtesy, and not worth failing the run for.
    let _ = write!(io::stderr(), "text recognition: {done} of {pages} pages{end}");
}
