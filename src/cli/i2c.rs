//! `panelscope i2c`.

use anyhow::{Result, bail};

use super::Status;
use super::output::Output;

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn run(_: &Args, _: &mut Output) -> Result<Status> {
    bail!("this version does not talk I2C")
}
