//! `panelscope report`.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::Status;
use super::inputs::{self, PanelArg};
use super::output::{self, Output};
use crate::check::{Policy, TimingCheck};
use crate::render::html::report::Report;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A dump, a datasheet, the JSON or TOML of decode, a panel file, panel:NAME, or - for standard input
    input: PathBuf,
    #[command(flatten)]
    panel: PanelArg,
    /// Where to write the page [default: standard output, if that is no terminal]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "Examples:
  panelscope report panel:B140XW02-V4 -o report.html
  panelscope report examples/dumps/B156XTK01.0.hex --panel B156XTK01.0 \\
    -o report.html";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    match &args.output {
        Some(path) => {
            let inputs: Vec<_> = args.panel.given.iter().chain([&args.input]).collect();
            output::protect_inputs(path, &inputs)?;
        }
        None if out.is_terminal() => bail!("name the page to write, as in -o report.html"),
        None => {}
    }
    let named = args.panel.read()?;
    let unit = inputs::single(&args.input)?;
    let judgement = Policy::default().judge(&unit, named.as_ref())?;
    let check = TimingCheck::of(&unit, named.as_ref());
    let report = Report {
        unit: &unit,
        panel: check.panel,
        findings: &judgement.findings,
        timing: &check.measure(),
    };
    out.write_to(args.output.as_deref(), report.page())?;
    Ok(Status::of(judgement.passed))
}
