//! `panelscope completions`.

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use super::output::Output;
use super::{Cli, Status};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

const EXAMPLES: &str = "Examples:
  panelscope completions bash > panelscope.bash
  panelscope completions zsh > _panelscope";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    // The generator panics on a failed write, so it gets memory to write to.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), env!("CARGO_PKG_NAME"), &mut script);
    out.write(script)?;
    Ok(Status::Clean)
}
