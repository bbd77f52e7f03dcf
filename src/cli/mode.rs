//! `panelscope mode`, and the MODE argument that other commands share.

use anyhow::Result;

use super::Status;
use super::output::Output;
use crate::timing::Mode;

/// Show a mode's porches, totals and rates
#[derive(clap::Args)]
pub(super) struct Args {
    /// A modeline, cvt:WxH@HZ, vic:N or dmt:N
    mode: String,
}

/// The modes that MODE arguments stand for.
pub(super) fn resolve(arguments: &[String]) -> Result<Vec<Mode>> {
    Ok(arguments.iter().map(|text| text.parse()).collect::<Result<_, _>>()?)
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    out.write(format!("{}\n", args.mode.parse::<Mode>()?))?;
    Ok(Status::Clean)
}
