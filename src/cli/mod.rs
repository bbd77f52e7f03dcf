//! The command line: arguments, the terminal and exit codes. No verdict is reached here.

mod batch;
mod check;
mod completions;
mod decode;
mod diff;
mod encode;
mod first_word;
mod fit;
mod format;
mod hints;
mod i2c;
mod inputs;
mod lot;
mod man;
mod mode;
mod output;
mod panel;
mod policy;
mod replace;
mod report;
mod source;
mod sourced;
mod timing_check;
mod verify_checksum;

use std::env;
use std::ffi::OsStr;
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::error::{ContextKind, ErrorKind};
use clap::{Parser, Subcommand};

use output::Output;

/// Inspect display panels: decode, encode, verify and compare EDIDs, and check timings against
/// the datasheet.
#[derive(Parser)]
#[command(name = "panelscope", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  panelscope examples/dumps/B140XW02-V4.hex
  panelscope check panel:B116XTN02.3-296KC
  panelscope diff panel:B140XW02-V4 panel:B156XTK01.0

A file alone is decoded.
Exit status: 0 nothing wrong, 1 an error or a difference, 2 could not do it.";

// Deferred, so that a run builds the arguments of its own subcommand only.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Say what a panel is, and show every field of its EDID
    Decode(decode::Args),
    /// Write an EDID: from the JSON or TOML of decode, from modes, or from any dump with changes
    Encode(encode::Args),
    /// Say whether a dump is sound, name its damage, and repair a header or a checksum
    #[command(visible_alias = "verify")]
    VerifyChecksum(verify_checksum::Args),
    /// Show what changed between two EDIDs, or whether one panel can replace another
    Diff(diff::Args),
    /// Say whether a delivery is what was ordered: revisions, strangers, damage, repeated serials
    Lot(lot::Args),
    /// Say whether timings, link, power sequence and PWM suit a panel, with each margin
    TimingCheck(timing_check::Args),
    /// Run every rule: damage, timing, datasheet and conformance
    Check(check::Args),
    /// Show a mode's porches, totals and rates, or write it for X, a device tree or a driver
    Mode(mode::Args),
    /// Find the timing nearest a panel's typical one that a source and a link can send
    Fit(fit::Args),
    /// Work with datasheets as data
    Panel(panel::Args),
    /// Show the limits of display controllers and bridges
    Source(source::Args),
    /// List I2C buses, test one, or write a repaired EDID to its EEPROM
    I2c(i2c::Args),
    /// Write one web page with the verdict, timing diagrams, gamut and bytes
    Report(report::Args),
    /// Print a script that completes commands and flags in a shell
    Completions(completions::Args),
    /// Write a man page for each command into a folder
    Man(man::Args),
}

/// How a run ended, best first. The number is the exit status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    /// An error finding, or a difference.
    Found = 1,
    /// The job could not be done.
    Trouble = 2,
}

impl Status {
    fn of(passed: bool) -> Self {
        if passed { Self::Clean } else { Self::Found }
    }
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    #[cfg(feature = "pdf")]
    if let Some(status) = crate::system::pdf::worker::serve() {
        return status;
    }
    let out = &mut Output::new();
    let is_command =
        |word: &OsStr| word.to_str().is_some_and(|it| it == "help" || Command::has_subcommand(it));
    let arguments = first_word::understood(env::args_os().collect(), is_command);
    let status = arguments.and_then(|arguments| match Cli::try_parse_from(arguments) {
        Ok(cli) => dispatch(cli.command, out),
        Err(usage) => explain(&usage),
    });
    let status = status.and_then(|status| out.flush().map(|()| status)).unwrap_or_else(|error| {
        output::complain(&error);
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

fn dispatch(command: Command, out: &mut Output) -> Result<Status> {
    match command {
        Command::Decode(args) => decode::run(&args, out),
        Command::Encode(args) => encode::run(&args, out),
        Command::VerifyChecksum(args) => verify_checksum::run(&args, out),
        Command::Diff(args) => diff::run(&args, out),
        Command::Lot(args) => lot::run(&args, out),
        Command::TimingCheck(args) => timing_check::run(&args, out),
        Command::Check(args) => check::run(&args, out),
        Command::Mode(args) => mode::run(&args, out),
        Command::Fit(args) => fit::run(&args, out),
        Command::Panel(args) => panel::run(&args, out),
        Command::Source(args) => source::run(&args, out),
        Command::I2c(args) => i2c::run(&args, out),
        Command::Report(args) => report::run(&args, out),
        Command::Completions(args) => completions::run(&args, out),
        Command::Man(args) => man::run(&args),
    }
}

/// Prints the help, the version, or what is wrong with the arguments.
fn explain(usage: &clap::Error) -> Result<Status> {
    let argument = usage.get(ContextKind::InvalidArg).map(ToString::to_string);
    if usage.kind() == ErrorKind::UnknownArgument && argument.as_deref() == Some("-o") {
        bail!("this command has no -o; choose a --format, and save what it prints with > FILE");
    }
    if usage.use_stderr() {
        // Only messages wrap. The usage and the help are laid out already.
        match usage.kind() {
            ErrorKind::ValueValidation => {
                usage.render().to_string().lines().for_each(output::remark)
            }
            _ => _ = usage.print(),
        }
        return Ok(Status::Trouble);
    }
    output::delivered(usage.print()).map(|()| Status::Clean)
}
