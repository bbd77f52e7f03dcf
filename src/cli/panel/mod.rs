//! `panelscope panel`.

mod import;
mod show;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::format::{Format, FormatArgs, Offer, Plain};
use super::output::{self, Output};
use super::{Status, inputs};
use crate::board::Fit;
use crate::panel::Panel;
use crate::render;
use crate::timing::Notation;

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
    /// Write a panel's timing for a device tree, or its delays for Linux's panel-edp driver
    #[command(after_help = EXPORT_EXAMPLES)]
    Export {
        /// A built-in panel, a panel file or a datasheet
        panel: PathBuf,
        /// What to write
        #[arg(long = "as", value_name = "KIND")]
        form: Export,
    },
}

const SHOW_EXAMPLES: &str = "Examples:
  panelscope panel show B140XW02-V4
  panelscope panel show examples/panel.toml --json
  panelscope panel show B156XTK01.0 --format toml";

const EXPORT_EXAMPLES: &str = "Examples:
  panelscope panel export B140XW02-V4 --as dts
  panelscope panel export B116XTN02.3-3A --as edp-delays";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Export {
    /// A panel-timing node
    Dts,
    /// A struct panel_delay and its table entry
    EdpDelays,
}

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl, Format::Toml];
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    out.write(match &args.command {
        Command::Import(args) => return import::run(args, out),
        Command::List { format } => list(format.get())?,
        Command::Show { panel, format } => show::run(panel, format.get())?,
        Command::Export { panel, form } => {
            export(&inputs::panel(panel)?, *form).with_context(|| panel.display().to_string())?
        }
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

fn export(panel: &Panel, form: Export) -> Result<String> {
    if panel.needs_review {
        output::remark(format_args!("note: {} is imported and not yet reviewed", panel.name));
    }
    Ok(match form {
        Export::Dts => {
            let fitted = Fit::new(panel).find()?;
            ensure!(
                fitted.typical.is_some(),
                "the timing table says too little: it gives no blanking; see `panelscope panel show`"
            );
            render::export::device_tree(
                panel,
                &fitted.mode,
                &Notation::DeviceTree.write(&fitted.mode)?,
            )
        }
        Export::EdpDelays => render::export::edp_delays(panel, panel.edp_delays()?),
    })
}
