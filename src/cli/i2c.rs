//! `panelscope i2c`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::batch::Progress;
use super::format::{Format, FormatArgs, Plain};
use super::output::{self, Output};
use super::{Status, inputs};
use crate::eeprom::{self, Outcome, Plan};
use crate::render;
use crate::render::record::{OnBus, Write, versioned};
use crate::system::file;
use crate::system::i2c::{self, Bus, Ddc, INPUT_PREFIX};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  sudo panelscope i2c list
  sudo panelscope decode i2c:eDP-1
  sudo panelscope i2c test eDP-1
  sudo panelscope i2c write eDP-1 fixed.bin

These need Linux and its module i2c-dev. Every command takes i2c:BUS as INPUT.";

#[derive(clap::Subcommand)]
enum Command {
    /// List each bus with its adapter, its connector and the display that answers
    #[command(after_help = "Examples:\n  sudo panelscope i2c list")]
    List {
        #[command(flatten)]
        format: FormatArgs<Plain>,
    },
    /// Read a display again and again, and say whether a fault is in the bus or the EEPROM
    #[command(after_help = "Examples:\n  sudo panelscope i2c test eDP-1 --reads 100")]
    Test {
        /// The number of a bus, or a connector such as eDP-1
        bus: String,
        /// How many times to read it
        #[arg(long, value_name = "N", default_value_t = 20)]
        #[arg(value_parser = clap::value_parser!(u32).range(2..))]
        reads: u32,
        #[command(flatten)]
        format: FormatArgs<Plain>,
    },
    /// Show what writing an EDID to a display's EEPROM would change, and with --yes write it
    #[command(after_help = WRITE_EXAMPLES)]
    Write(WriteArgs),
}

#[derive(clap::Args)]
struct WriteArgs {
    /// The number of a bus, or a connector such as eDP-1
    bus: String,
    /// The EDID: a dump in any form, the JSON or TOML of decode, a datasheet, a panel file or panel:NAME
    input: PathBuf,
    /// Write it. A wrong EDID can leave the display dark
    #[arg(long, requires = "backup")]
    yes: bool,
    /// A new file for what the chip holds, saved before the first byte is written
    #[arg(long, value_name = "FILE")]
    backup: Option<PathBuf>,
    /// INPUT is a file that --backup made: put it back as it is, damaged or blank
    #[arg(long)]
    restore: bool,
    #[command(flatten)]
    format: FormatArgs<Plain>,
}

const WRITE_EXAMPLES: &str = "Examples:
  sudo panelscope i2c write eDP-1 fixed.bin
  sudo panelscope i2c write eDP-1 fixed.bin --yes --backup before.bin
  sudo panelscope i2c write eDP-1 before.bin --restore --yes --backup after.bin";

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    match &args.command {
        Command::List { format } => list(format.get(), out),
        Command::Test { bus, reads, format } => test(bus, *reads as usize, format.get(), out),
        Command::Write(args) => write(args, out),
    }
}

fn list(format: Format, out: &mut Output) -> Result<Status> {
    let buses = eeprom::survey()?;
    out.write(match format {
        Format::Table => output::page(|page| render::i2c::list(page, &buses)),
        _ => format.objects(buses.iter().map(versioned))?,
    })?;
    out.flush()?;
    // What keeps one bus shut nearly always keeps them all shut, so it is said once.
    buses.into_iter().find_map(|it| it.error).map_or(Ok(Status::Clean), |error| Err(error.into()))
}

fn test(name: &str, reads: usize, format: Format, out: &mut Output) -> Result<Status> {
    let (bus, mut ddc) = open(name)?;
    let result = &eeprom::test(&mut *ddc, reads, &mut progress());
    let passed = result.passed();
    out.write(match format {
        Format::Table => output::page(|page| render::i2c::stability(page, &bus, result)),
        _ => format.object(versioned(OnBus { bus: &bus, passed, result }))?,
    })?;
    Ok(Status::of(passed))
}

fn write(args: &WriteArgs, out: &mut Output) -> Result<Status> {
    let backup = args.backup.as_deref().filter(|_| args.yes);
    ensure!(backup != Some(Path::new("-")), "the backup must be on disk; give --backup a file");
    let (bus, mut ddc) = open(&args.bus)?;
    let source = &args.input.display().to_string();
    let refusal = || format!("wrote nothing of {source} to bus {}", bus.number);
    let plan = if args.restore {
        Plan::restore(&mut *ddc, &file::read(&args.input).with_context(|| source.clone())?)
    } else {
        let document = inputs::single(&args.input)?;
        let (dump, edid) = document.require_edid()?;
        Plan::new(&mut *ddc, dump, edid)
    };
    let plan = &plan.with_context(refusal)?;
    let outcome = backup.map(|backup| plan.write(&mut *ddc, backup, &mut progress()));
    let outcome = outcome.transpose().with_context(refusal)?;
    let (passed, outcome) = (outcome.as_ref().is_none_or(Outcome::passed), outcome.as_ref());
    out.write(match args.format.get() {
        Format::Table => output::page(|page| render::i2c::write(page, &bus, source, plan, outcome)),
        format => {
            let result = Write { source, outcome, plan };
            format.object(versioned(OnBus { bus: &bus, passed, result }))?
        }
    })?;
    Ok(Status::of(passed))
}

/// A BUS may also be written as the INPUT that it is.
fn open(name: &str) -> Result<(Bus, Box<dyn Ddc>)> {
    let name = name.strip_prefix(INPUT_PREFIX).unwrap_or(name);
    i2c::open(name).with_context(|| format!("{INPUT_PREFIX}{name}"))
}

fn progress() -> impl FnMut(usize) {
    let mut progress = Progress::start();
    move |done| progress.iter_mut().for_each(|progress| progress.show(done))
}
