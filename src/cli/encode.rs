//! `panelscope encode`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::PossibleValue;

use super::Status;
use super::input::{self, Inputs};
use super::item::Item;
use super::output::{self, Output};
use crate::dump::Form;
use crate::text::offset_runs;

/// Turn a description, or any dump, into the bytes of an EDID
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A description (JSON, JSON Lines or TOML), a dump, panel:NAME, or - for standard input
    input: Option<PathBuf>,
    /// The form to write [default: bin with -o, else hex]
    #[arg(long, value_name = "FORM")]
    to: Option<Form>,
    /// Write to FILE rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "Examples:
  panelscope encode panel:B140XW02-V4 -o panel.bin
  panelscope encode panel:B140XW02-V4 --to hex-line";

impl clap::ValueEnum for Form {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(self.name().into())
    }
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let form = args.to.unwrap_or(if args.output.is_some() { Form::Bin } else { Form::Hex });
    if form == Form::Bin && args.output.is_none() && io::stdout().is_terminal() {
        bail!("binary would garble the terminal; give -o FILE or redirect the output");
    }
    // Only lines of hex can be printed as they come: any other form holds a single EDID.
    let streams = form == Form::HexLine && args.output.is_none();
    let (mut content, mut count, mut status) = (Vec::new(), 0, Status::Clean);
    for file in (Inputs { inputs: args.input.iter().cloned().collect() }).files()? {
        for item in input::items(&file?) {
            count += 1;
            match item.and_then(|item| encoded(&item, form)) {
                Ok(_) if count > 1 && form != Form::HexLine => {
                    bail!("the input holds several EDIDs; write them with --to hex-line")
                }
                Ok(bytes) if streams => out.write(bytes)?,
                Ok(bytes) => content.extend(bytes),
                Err(error) => {
                    output::complain(&error);
                    status = Status::Trouble;
                }
            }
        }
    }
    match &args.output {
        _ if count == 0 => bail!("found no file to read; check the folder"),
        _ if status == Status::Trouble => {}
        Some(path) => output::write_file(path, &content)?,
        None => out.write(content)?,
    }
    Ok(status)
}

fn encoded(item: &Item, form: Form) -> Result<Vec<u8>> {
    item.print_remarks();
    if !item.dump.unread.is_empty() {
        bail!(
            "{}: bytes {} could not be read, and are never guessed",
            item.name(),
            offset_runs(&item.dump.unread)
        );
    }
    Ok(form.write(item.edid.bytes()))
}
