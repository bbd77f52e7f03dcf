//! `panelscope panel import`.

use anyhow::{Result, bail};

use super::Status;
use super::output::Output;

/// Make a panel file from a datasheet
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args, _: &mut Output) -> Result<Status> {
    bail!("importing a datasheet is not implemented")
}
