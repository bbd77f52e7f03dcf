//! `panelscope mode`.

use std::ffi::OsString;

use anyhow::{Context, Result};
use clap::builder::PossibleValue;

use super::Status;
use super::format::{Format, FormatArgs, Plain, versioned};
use super::output::{self, Output};
use crate::document;
use crate::render::{self, Page};
use crate::text::listed;
use crate::timing::Notation;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A modeline; cvt:WxH@HZ, likewise cvt-rb:, cvt-rb2:, cvt-rb3: and gtf:; vic:N; dmt:N; or a
    /// file of device tree source or modelines, as FILE or FILE#NODE
    mode: OsString,
    /// Write the mode in this notation
    #[arg(long = "as", value_name = "NOTATION", conflicts_with_all = ["format", "json"])]
    notation: Option<Notation>,
    #[command(flatten)]
    format: FormatArgs<Plain>,
}

const EXAMPLES: &str = "Examples:
  panelscope mode cvt-rb:1920x1200@60
  panelscope mode vic:16 --as dts
  panelscope mode examples/board.dts --as modeline
  panelscope mode '76.3 1366 1404 1426 1592 768 771 777 798 -hsync -vsync' --as drm";

impl clap::ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(self.name().into())
    }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let modes = document::modes(&args.mode)?;
    let (mode, others) = modes.split_first().context("it holds no mode")?;
    if !others.is_empty() {
        output::remark(format_args!(
            "note: {} also holds {}; FILE#NODE chooses a node by its name or label",
            args.mode.display(),
            listed(others)
        ));
    }
    out.write(match (args.notation, args.format.get()) {
        (Some(notation), _) => notation.write(mode)?,
        (None, Format::Table) => {
            let mut page = Page::new(output::style());
            render::mode::table(&mut page, mode);
            page.finish()
        }
        (None, format) => format.json(&versioned(mode))? + "\n",
    })?;
    Ok(Status::Clean)
}
