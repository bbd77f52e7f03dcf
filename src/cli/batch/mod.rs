//! Running a command over many inputs, past any that are bad.

mod entry;
mod printer;
mod progress;
mod workers;

use std::path::PathBuf;

use anyhow::Result;

use entry::entries;
pub(super) use printer::Printer;
pub(super) use progress::Progress;

use super::Status;
use super::format::Format;
use super::inputs::Inputs;
use super::output::Output;
use crate::check::Finding;
use crate::document::{self, Document, InputError};

/// What a command made of one EDID.
#[derive(Default)]
pub(super) struct Outcome {
    /// The result in the chosen format. JSON has no line end; CI formats do not use it.
    pub text: String,
    /// The library's verdict, which decides the exit status.
    pub passed: bool,
    /// The reasons for it.
    pub findings: Vec<Finding>,
    /// What was left open, for the CI formats. Tables and JSON have it in `text`.
    pub not_judged: Vec<String>,
}

/// A file to read, or what stood in the way of listing it.
type File = Result<PathBuf, InputError>;

/// A document, or what stood in the way of reading it.
type Found = Result<Document, InputError>;

/// What is done with each EDID, on any thread.
type Command<'a> = &'a (dyn Fn(&Document) -> Result<Outcome> + Sync);

/// Runs `command`, which passes or fails each EDID of `inputs`.
pub(super) fn run(
    inputs: &Inputs,
    format: Format,
    out: &mut Output,
    command: impl Fn(&Document) -> Result<Outcome> + Sync,
) -> Result<Status> {
    run_into(Printer::new(out, format), inputs, command)
}

/// Runs `command` on every EDID of `inputs`, and prints the outcomes in the order of the inputs.
pub(super) fn run_into(
    mut printer: Printer,
    inputs: &Inputs,
    command: impl Fn(&Document) -> Result<Outcome> + Sync,
) -> Result<Status> {
    printer.records_unreadable = inputs.with_unreadable;
    let mut files = inputs.files();
    let first: Vec<_> = files.by_ref().take(workers::FILES_A_JOB).collect();
    if first.len() == workers::FILES_A_JOB {
        workers::run(first.into_iter().chain(files), &command, &mut printer)?;
    } else {
        // Too few files to repay starting threads.
        for found in first.into_iter().flat_map(document::in_file) {
            printer.print_entries(entries(vec![found], printer.format, &command))?;
            if printer.is_pointless() {
                break;
            }
        }
    }
    printer.finish()
}
