//! `panelscope report`.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::output::{self, Output};
use super::panel_choice::PanelArg;
use super::{Status, input};
use crate::check::{self, Finding, TimingCheck};
use crate::render::html::report::Report;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a datasheet, a description, a panel file, panel:NAME, or - for standard input
    input: PathBuf,
    #[command(flatten)]
    panel: PanelArg,
    /// Where to write the page [default: standard output, if that is no terminal]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "Examples:
  panelscope report panel:B140XW02-V4 -o report.html
  panelscope report examples/dumps/B156XTK01.0.hex --panel B156XTK01.0 -o report.html";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    match &args.output {
        Some(path) => {
            let panel_file = args.panel.given.iter().map(PathBuf::from);
            let inputs: Vec<_> = panel_file.chain([args.input.clone()]).collect();
            output::protect_inputs(path, &inputs)?;
        }
        None if out.is_terminal() => bail!("name the page to write, as in -o report.html"),
        None => {}
    }
    let panel_choice = args.panel.read()?;
    let item = input::single(&args.input)?;
    let (dump, edid) = (&item.dump, &item.edid);
    let panel = panel_choice.of(Some(&item));
    let findings = &check::inspect(dump, edid, panel);
    let timing = &TimingCheck { edid: Some(edid), panel, ..TimingCheck::default() }.run();
    let page = Report { source: &item.name(), dump, edid, panel, findings, timing }.page();
    out.write_to(args.output.as_deref(), page)?;
    Ok(Status::found_if(findings.iter().any(Finding::is_error)))
}
