//! `panelscope diff`.

use std::path::PathBuf;

use anyhow::Result;

use super::format::{Format, FormatArgs, JudgingOrPage};
use super::output::{self, Output};
use super::{Status, sourced};
use crate::diff::{self, Ignore};
use crate::document::{self, Document};
use crate::render::html::comparison;
use crate::render::junit::Suite;
use crate::render::record::{Diff, versioned};
use crate::render::{self, github};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a datasheet, the JSON or TOML of decode, a panel file or panel:NAME
    old: PathBuf,
    /// The same, to compare it with. Two panel files are compared whole
    new: PathBuf,
    /// Can NEW replace OLD? Compares all that two datasheets or panel files state
    #[arg(long)]
    panels: bool,
    /// Leave out a field by its path, an impact (drive, picture, features, identity, unit), serial numbers, the date or the HDMI address
    #[arg(long, value_name = "PATH|IMPACT|serial|date|port", value_delimiter = ',')]
    ignore: Vec<Ignore>,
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
    let sides @ [old, new] = &match args.panels {
        true => [document::panel(&args.old)?, document::panel(&args.new)?],
        false => document::pair([&args.old, &args.new])?,
    };
    sides.iter().for_each(sourced::print_remarks);
    let difference = &match args.panels {
        true => diff::panels(old.require_panel()?, new.require_panel()?, &args.ignore)?,
        false => diff::documents(old, new, &args.ignore)?,
    };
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
        format => format.object(versioned(Diff { old, new, difference }))?,
    })?;
    Ok(Status::of(difference.passed()))
}
