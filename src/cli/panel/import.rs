//! `panelscope panel import`.

use std::path::PathBuf;

use anyhow::Result;

use super::show::show;
use crate::cli::Status;
use crate::cli::format::{Format, FormatArgs, Offer};
use crate::cli::output::{self, Output};
use crate::document;
use crate::panel::{Doubt, Panel};
use crate::text::printable;

/// Make a panel file from a datasheet
///
/// Reads the model name, the EDID table and the timing table. What cannot be read with confidence
/// is left out and listed, and the file is marked as to be reviewed.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A datasheet as PDF, text, Markdown or CSV, or - for standard input
    datasheet: PathBuf,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    format: FormatArgs<Args>,
}

const EXAMPLES: &str = "Examples:
  panelscope panel import examples/datasheet.txt
  panelscope panel import examples/datasheet.txt --json";

const ADVICE: &str = "Hold each value against the datasheet, then delete needs_review.";

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Toml, Format::Table, Format::Json, Format::Jsonl];
    const DEFAULT: &str = "toml";
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    if let Some(path) = &args.output {
        output::protect_inputs(path, &[&args.datasheet])?;
    }
    let sheet = document::datasheet(&args.datasheet)?;
    for doubt in &sheet.doubts {
        output::remark(format_args!("note: {}: {doubt}", sheet.source));
    }
    let text = match args.format.get() {
        Format::Toml => panel_file(sheet.require_panel()?, &sheet.doubts),
        format => show(sheet.require_panel()?, format)?,
    };
    out.write_to(args.output.as_deref(), text)?;
    Ok(Status::Clean)
}

/// The doubts stay with the file as comments, for whoever reviews it.
fn panel_file(panel: &Panel, doubts: &[Doubt]) -> String {
    const COLUMNS: usize = 80;
    let comment = |doubt: String| {
        let layout =
            textwrap::Options::new(COLUMNS).initial_indent("# - ").subsequent_indent("#   ");
        textwrap::fill(&printable(&doubt), layout) + "\n"
    };
    let doubts: String = doubts.iter().map(ToString::to_string).map(comment).collect();
    format!("# {ADVICE}\n{doubts}\n{}", panel.to_toml())
}
