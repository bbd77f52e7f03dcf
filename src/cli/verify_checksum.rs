//! `panelscope verify-checksum`.

use anyhow::Result;

use super::Status;
use super::batch::{self, Outcome};
use super::format::{Format, FormatArgs, Judging};
use super::input::Inputs;
use super::output::{self, Output};
use crate::{check, render};

/// Say whether a dump is sound: its header, its length and each checksum
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    format: FormatArgs<Judging>,
}

const EXAMPLES: &str = "Examples:
  panelscope verify-checksum panel:B140XW02-V4
  panelscope verify-checksum panel:B140XW02-V4 --json";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let (format, style) = (args.format.get(), output::style());
    batch::run(&args.inputs, format, out, |item| {
        let verification = check::verify(&item.dump, &item.edid);
        let text = if format == Format::Table {
            let mut page = item.page(style);
            render::verify::verification(&mut page, &verification);
            page.finish()
        } else {
            item.json(format, &verification)?
        };
        Ok(Outcome { name: item.name(), text, findings: verification.findings })
    })
}
