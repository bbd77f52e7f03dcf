//! `panelscope diff`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use serde::Serialize;

use super::format::{Format, FormatArgs, Offer, versioned};
use super::item::Item;
use super::output::{self, Output};
use super::{Status, file, input};
use crate::check::Finding;
use crate::check::replacement::{NOT_COMPARED, SIDE_DAMAGED};
use crate::diff::{self, Difference, Ignore};
use crate::edid::Edid;
use crate::panel::{Panel, PrintedEdid};
use crate::render::html::comparison::{self, Side};
use crate::render::junit::Suite;
use crate::render::{self, Page, github};
use crate::text::offset_runs;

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
    let (sides, difference) = &compare(args)?;
    let [old, new] = sides.each_ref().map(|side| &*side.name);
    let failed = !difference.same || difference.findings.iter().any(Finding::is_error);
    let title = format!("{old} to {new}");
    out.write(match args.format.get() {
        Format::Table => {
            let mut page = Page::new(output::style());
            render::diff::difference(&mut page, [old, new], difference);
            page.finish()
        }
        Format::Junit => {
            let mut suite = Suite::default();
            suite.add(&title, &render::diff::as_findings(difference), failed);
            suite.document()
        }
        Format::Github => {
            let file = args.new.to_str().filter(|_| args.new.is_file());
            github::annotations(&title, file, None, &render::diff::as_findings(difference))
        }
        Format::Html => comparison::page(sides, difference),
        format => format.json(&versioned(Report { old, new, difference }))? + "\n",
    })?;
    Ok(Status::found_if(failed))
}

fn compare(args: &Args) -> Result<([Side; 2], Difference)> {
    if let Some(old) = stored_panel(&args.old)
        && let Some(new) = stored_panel(&args.new)
    {
        let difference = diff::panels(&old, &new, &args.ignore)?;
        let sides = [(&args.old, old), (&args.new, new)].map(|(path, panel)| Side {
            name: path.display().to_string(),
            dump: panel.edid.as_ref().map(PrintedEdid::dump),
        });
        return Ok((sides, difference));
    }
    let (old, new) = (input::single(&args.old)?, input::single(&args.new)?);
    let difference = match (&old.panel, &new.panel) {
        // Panel files that came through pipes. What is read from a datasheet counts as its EDID.
        (Some(old), Some(new)) if !old.needs_review && !new.needs_review => {
            diff::panels(old, new, &args.ignore)?
        }
        _ => compare_edids(&old, &new, &args.ignore)?,
    };
    Ok(([old, new].map(|item| Side { name: item.name(), dump: Some(item.dump) }), difference))
}

/// The panel that `path` names or holds, which need not have an EDID. A pipe is left unread.
fn stored_panel(path: &Path) -> Option<Panel> {
    if path.is_file() {
        return Panel::from_toml(&file::read_text(path).ok()?).ok();
    }
    input::panel(path.to_str().filter(|_| !path.exists())?).ok()
}

fn compare_edids(old: &Item, new: &Item, ignore: &[Ignore]) -> Result<Difference> {
    let mut difference = diff::edids(&gaps_filled(old, new)?, &gaps_filled(new, old)?, ignore)?;
    for item in [old, new].into_iter().filter(|item| !item.dump.unread.is_empty()) {
        let gaps =
            format!("{}: bytes {} could not be read", item.name(), offset_runs(&item.dump.unread));
        if difference.same {
            bail!("{gaps}; the others agree");
        }
        difference.findings.push(Finding::new(NOT_COMPARED, gaps));
    }
    difference.findings.extend([old, new].into_iter().filter_map(damage));
    difference.findings.extend(left_to_the_datasheets(&old.edid, &new.edid));
    Ok(difference)
}

fn damage(item: &Item) -> Option<Finding> {
    let gravest = item.damage().into_iter().next().filter(|_| item.dump.unread.is_empty())?;
    Some(Finding::new(SIDE_DAMAGED, format!("{} is damaged ({})", item.name(), gravest.rule)))
}

/// EDIDs say nothing of pins and supplies, which is where a swap does harm.
fn left_to_the_datasheets(old: &Edid, new: &Edid) -> Option<Finding> {
    let (old, new) = (&Panel::matching(old)?.name, &Panel::matching(new)?.name);
    let message = format!(
        "pins, supplies and outline are not in an EDID; before a swap, run diff panel:{old} panel:{new}"
    );
    (old != new).then(|| Finding::new(NOT_COMPARED, message))
}

/// An unread byte takes the other side's value, so that it does not show as a change.
fn gaps_filled(item: &Item, other: &Item) -> Result<Edid> {
    let mut bytes = item.edid.bytes().to_vec();
    for offset in &item.dump.unread {
        if let Some((byte, known)) = bytes.get_mut(*offset).zip(other.edid.bytes().get(*offset)) {
            *byte = *known;
        }
    }
    Ok(Edid::parse(&bytes)?)
}
