//! `panelscope diff`.

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use super::format::{Format, FormatArgs, Offer, versioned};
use super::output::{self, Output};
use super::{Status, sourced};
use crate::diff::{self, Difference, Ignore};
use crate::document::{self, Document};
use crate::render::html::comparison;
use crate::render::junit::Suite;
use crate::render::{self, Page, github};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a datasheet, a description, a panel file or panel:NAME
    old: PathBuf,
    /// The same, to compare it with. If both are panels, all of their datasheets is compared
    new: PathBuf,
    /// Leave out serial numbers, the date, or a field by its path
    #[arg(long, value_name = "PATH|serial|date", value_delimiter = ',')]
    ignore: Vec<Ignore>,
    #[command(flatten)]
    format: FormatArgs<Self>,
}

const EXAMPLES: &str = "Examples:
  panelscope diff panel:B116XTN02.3-296KC examples/dumps/B116XTN02.3-3A.hex
  panelscope diff panel:B140XW02-V4 panel:B156XTK01.0
  panelscope diff panel:B133XW01-V7 panel:B140XW02-V4 --ignore date --json
  panelscope diff panel:B133XW01-V7 panel:B140XW02-V4 --format html > diff.html";

impl Offer for Args {
    const FORMATS: &[Format] =
        &[Format::Table, Format::Json, Format::Jsonl, Format::Junit, Format::Github, Format::Html];
}

#[derive(Serialize)]
struct Report<'a> {
    old: &'a str,
    new: &'a str,
    #[serde(flatten)]
    difference: &'a Difference,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let sides = &document::pair([&args.old, &args.new])?;
    sides.iter().for_each(sourced::print_remarks);
    let difference = &diff::documents(&sides[0], &sides[1], &args.ignore)?;
    let [old, new] = &sides.each_ref().map(Document::name);
    let title = format!("{old} to {new}");
    out.write(match args.format.get() {
        Format::Table => {
            let mut page = Page::new(output::style());
            render::diff::difference(&mut page, [old, new], difference);
            page.finish()
        }
        Format::Junit => {
            let mut suite = Suite::default();
            suite.add(&title, &difference.as_findings(), !difference.passed(), &[]);
            suite.document()
        }
        Format::Github => {
            let place = github::Place::new(Some(&args.new), None);
            github::annotations(&title, &place, &difference.as_findings(), &[])
        }
        Format::Html => comparison::page(sides, difference),
        format => format.json(&versioned(Report { old, new, difference }))? + "\n",
    })?;
    Ok(Status::of(difference.passed()))
}
