//! `panelscope diff`.

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use super::Status;
use super::format::{Format, FormatArgs, Judging, versioned};
use super::input;
use super::output::{self, Output};
use crate::diff::{self, Difference, Ignore};
use crate::render::{self, Page};

/// Show what changed between two EDIDs, field by field
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a description, a panel file or panel:NAME
    old: PathBuf,
    /// The same, to compare it with
    new: PathBuf,
    /// Leave out serial numbers, the date, or a field by its path
    #[arg(long, value_name = "PATH|serial|date")]
    ignore: Vec<Ignore>,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope diff panel:B116XTN02.3-296KC panel:B116XTN02.3-3A
  panelscope diff panel:B133XW01-V7 panel:B140XW02-V4 --ignore date --json";

#[derive(Serialize)]
struct Report<'a> {
    old: &'a str,
    new: &'a str,
    #[serde(flatten)]
    difference: &'a Difference,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (old, new) = (input::single(&args.old)?, input::single(&args.new)?);
    let difference = &diff::edids(&old.edid, &new.edid, &args.ignore)?;
    let (old, new) = (&old.name(), &new.name());
    out.write(match args.format.get() {
        Format::Table => {
            let mut page = Page::new(output::style());
            render::diff::difference(&mut page, [old, new], difference);
            page.finish()
        }
        format => format.json(&versioned(Report { old, new, difference }))? + "\n",
    })?;
    Ok(Status::found_if(!difference.same))
}
