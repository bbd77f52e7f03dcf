//! `panelscope panel`.

mod export;
pub(super) mod import;
mod show;

use std::path::PathBuf;

use anyhow::{Context, Result};

use super::format::{Format, FormatArgs, Offer, Plain};
use super::output::{self, Output};
use super::{Status, inputs};
use crate::panel::Panel;
use crate::render;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  panelscope panel list
  panelscope panel show B140XW02-V4
  panelscope panel export B140XW02-V4 --as dts";

#[derive(clap::Subcommand)]
enum Command {
    /// List the built-in panels
    #[command(after_help = "Examples:\n  panelscope panel list")]
    List {
        #[command(flatten)]
        format: FormatArgs<Plain>,
    },
    Import(import::Args),
    /// Show what a panel's datasheet says, and where it contradicts itself
    #[command(after_help = SHOW_EXAMPLES)]
    Show {
        /// A built-in panel, a panel file or a datasheet
        panel: PathBuf,
        #[command(flatten)]
        format: FormatArgs<Args>,
    },
    /// Write a panel as a device tree node, or as an entry for one of Linux's panel drivers
    #[command(after_help = EXPORT_EXAMPLES)]
    Export {
        /// A built-in panel, a panel file or a datasheet
        panel: PathBuf,
        /// What to write
        #[arg(long = "as", value_name = "KIND")]
        form: export::Form,
    },
}

const SHOW_EXAMPLES: &str = "Examples:
  panelscope panel show B140XW02-V4
  panelscope panel show examples/panel.toml --json
  panelscope panel show B156XTK01.0 --format toml";

const EXPORT_EXAMPLES: &str = "Examples:
  panelscope panel export B140XW02-V4 --as dts
  panelscope panel export examples/panel.toml --as panel-node
  panelscope panel export B140XW02-V4 --as panel-desc
  panelscope panel export B116XTN02.3-3A --as edp-entry";

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl, Format::Toml];
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    out.write(match &args.command {
        Command::Import(args) => return import::run(args, out),
        Command::List { format } => list(format.get())?,
        Command::Show { panel, format } => show::run(panel, format.get())?,
        Command::Export { panel, form } => export::run(&inputs::panel(panel)?, *form)
            .with_context(|| panel.display().to_string())?,
    })?;
    Ok(Status::Clean)
}

fn list(format: Format) -> Result<String> {
    let panels: Vec<_> = Panel::catalogue().collect();
    match format {
        Format::Table => Ok(output::page(|page| render::panel::list(page, &panels))),
        _ => format.objects(panels),
    }
}
