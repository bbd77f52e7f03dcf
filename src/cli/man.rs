//! `panelscope man`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::{Cli, Status, output};
use crate::text::counted;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Where the pages go; it is created if need be
    folder: PathBuf,
}

const EXAMPLES: &str = "Examples:
  panelscope man share/man/man1";

const SOURCE: &str = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"));

pub(super) fn run(Args { folder }: &Args) -> Result<Status> {
    fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    let mut command = Cli::command().disable_help_subcommand(true);
    // Gives each subcommand its full name.
    command.build();
    let pages = write_pages(&command, folder)?;
    output::remark(format_args!("wrote {} to {}", counted(pages, "page"), folder.display()));
    Ok(Status::Clean)
}

/// Writes the page of `command` and of all below it, and says how many there were.
fn write_pages(command: &Command, folder: &Path) -> Result<usize> {
    let (man, mut page) = (Man::new(command.clone()).source(SOURCE), Vec::new());
    man.render(&mut page)?;
    output::write_file(&folder.join(man.get_filename()), &page)?;
    command.get_subcommands().try_fold(1, |pages, inner| Ok(pages + write_pages(inner, folder)?))
}
