//! `panelscope source`, and the SOURCE argument.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::Status;
use super::format::{Format, FormatArgs, Offer, Plain};
use super::output::{self, Output};
use crate::board::Source;
use crate::render;
use crate::text::printable_toml;
use crate::timing::Link;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  panelscope source list
  panelscope source show am335x";

#[derive(clap::Subcommand)]
enum Command {
    /// List the built-in sources
    #[command(after_help = "Examples:\n  panelscope source list")]
    List {
        #[command(flatten)]
        format: FormatArgs<Plain>,
    },
    /// Show a source's limits, and where they were read
    #[command(after_help = SHOW_EXAMPLES)]
    Show {
        /// A built-in source or a source file
        source: PathBuf,
        #[command(flatten)]
        format: FormatArgs<Args>,
    },
}

const SHOW_EXAMPLES: &str = "Examples:
  panelscope source show imx8mp-lvds
  panelscope source show sn65dsi83 --format toml";

impl Offer for Args {
    const FORMATS: &[Format] = &[Format::Table, Format::Json, Format::Jsonl, Format::Toml];
}

// What lies before the panel. A doc comment would replace the heading of each command's help.
#[derive(clap::Args)]
pub(super) struct ChainArgs {
    /// What sends the timing: a name from `source list`, or a source file. Repeat it for a bridge
    #[arg(long = "source", value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The link to carry it: edp:LANESxGBPS, dp:LANESxGBPS, lvds:CHANNELS[xMHZ], hdmi:MHZ,
    /// frl:LANESxGBPS or dsi:LANES[xGBPS][,rgb888|rgb666|rgb666-packed|rgb565]
    #[arg(long)]
    pub link: Option<Link>,
    /// The colour depth on the link [default: the deepest that the EDID offers and that fits, else
    /// the panel's, else 8]
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u8).range(6..=16))]
    pub bits_per_color: Option<u8>,
}

impl ChainArgs {
    pub fn sources(&self) -> Result<Vec<Source>> {
        self.sources.iter().map(|given| open(given)).collect()
    }
}

fn open(given: &Path) -> Result<Source> {
    Source::open(given).with_context(|| given.display().to_string())
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    out.write(match &args.command {
        Command::List { format } => match (format.get(), Source::catalogue().collect::<Vec<_>>()) {
            (Format::Table, all) => output::page(|page| render::source::list(page, &all)),
            (format, all) => format.objects(all)?,
        },
        Command::Show { source, format } => match (format.get(), open(source)?) {
            (Format::Table, source) => output::page(|page| render::source::show(page, &source)),
            (Format::Toml, source) => printable_toml(&source.text).into(),
            (format, source) => format.object(source)?,
        },
    })?;
    Ok(Status::Clean)
}
