//! Running a command over many inputs, past any that are bad.

mod printer;
mod progress;
mod workers;

use std::path::PathBuf;

use anyhow::Result;

pub(super) use printer::{Gate, Printer};

use super::Status;
use super::format::Format;
use super::input::{self, Inputs};
use super::item::Item;
use super::output::Output;
use crate::check::Finding;

/// What a command made of one EDID.
pub(super) struct Outcome {
    /// What it is about.
    pub name: String,
    /// The result in the chosen format. JSON has no line end; CI formats do not use it.
    pub text: String,
    /// The findings that decide the exit status.
    pub findings: Vec<Finding>,
}

/// What is done with each EDID, on any thread.
type Command<'a> = &'a (dyn Fn(&Item) -> Result<Outcome> + Sync);

/// An outcome on its way to the printer, with what is needed of the item that it came from.
struct Entry {
    outcome: Result<Outcome>,
    file: Option<String>,
    line: Option<usize>,
    remarks: Vec<String>,
}

impl From<Result<Outcome>> for Entry {
    fn from(outcome: Result<Outcome>) -> Self {
        Self { outcome, file: None, line: None, remarks: Vec::new() }
    }
}

fn entries(file: Result<PathBuf>, command: Command) -> impl Iterator<Item = Entry> {
    let items = match file {
        Ok(file) => input::items(&file),
        Err(error) => Box::new(std::iter::once(Err(error))),
    };
    items.map(move |item| match item {
        Ok(item) => Entry {
            outcome: command(&item),
            remarks: item
                .remarks
                .iter()
                .map(|remark| format!("{}: {remark}", item.name()))
                .collect(),
            line: item.dump.line,
            file: Some(item.source),
        },
        Err(error) => Err(error).into(),
    })
}

/// Runs `command` on every EDID of `inputs`, and fails those that have an error.
pub(super) fn run(
    inputs: &Inputs,
    format: Format,
    out: &mut Output,
    command: impl Fn(&Item) -> Result<Outcome> + Sync,
) -> Result<Status> {
    run_into(Printer::new(out, format), inputs, command)
}

/// Runs `command` on every EDID of `inputs`, and prints the outcomes in the order of the inputs.
pub(super) fn run_into(
    mut printer: Printer,
    inputs: &Inputs,
    command: impl Fn(&Item) -> Result<Outcome> + Sync,
) -> Result<Status> {
    let mut files = inputs.files()?;
    let first: Vec<_> = files.by_ref().take(workers::FILES_A_JOB).collect();
    if first.len() == workers::FILES_A_JOB {
        workers::run(first.into_iter().chain(files), &command, &mut printer)?;
    } else {
        // Too few files to repay starting threads.
        for entry in first.into_iter().flat_map(|file| entries(file, &command)) {
            printer.print_entries([entry])?;
            if printer.is_pointless() {
                break;
            }
        }
    }
    printer.finish()
}
