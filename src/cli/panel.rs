//! `panelscope panel`.

use anyhow::Result;

use super::Status;
use super::format::{Format, FormatArgs, Offer, Plain};
use super::input;
use super::output::{self, Output};
use crate::panel::Panel;
use crate::render::{self, Page};

/// Work with datasheets as data
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  panelscope panel list
  panelscope panel show B140XW02-V4";

#[derive(clap::Subcommand)]
enum Command {
    /// List the built-in panels
    List {
        #[command(flatten)]
        format: FormatArgs<Plain>,
    },
    Import(super::panel_import::Args),
    /// Show what a panel's datasheet says
    Show {
        /// A built-in panel or a panel file
        panel: String,
        #[command(flatten)]
        format: FormatArgs<Args>,
    },
}

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl, Format::Toml];
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    out.write(match &args.command {
        Command::Import(args) => return super::panel_import::run(args, out),
        Command::List { format } => list(format.get())?,
        Command::Show { panel, format } => show(&input::panel(panel)?, format.get())?,
    })?;
    Ok(Status::Clean)
}

fn list(format: Format) -> Result<String> {
    let panels: Vec<_> = Panel::catalogue().collect();
    match format {
        Format::Json => Ok(format.json(&panels)? + "\n"),
        Format::Jsonl => panels.iter().map(|panel| show(panel, format)).collect(),
        _ => {
            let mut page = Page::new(output::style());
            render::panel::list(&mut page, &panels);
            Ok(page.finish())
        }
    }
}

pub(super) fn show(panel: &Panel, format: Format) -> Result<String> {
    match format {
        Format::Toml => Ok(panel.to_toml()),
        Format::Table => {
            let mut page = Page::new(output::style());
            render::panel::show(&mut page, panel);
            Ok(page.finish())
        }
        _ => Ok(format.json(panel)? + "\n"),
    }
}
