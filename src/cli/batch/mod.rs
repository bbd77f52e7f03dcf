//! Running a command over many inputs, past any that are bad.

mod entry;
mod printer;
mod progress;
mod workers;

use std::ops::ControlFlow;

use anyhow::Result;

pub(super) use printer::Printer;
pub(super) use progress::Progress;
pub(super) use workers::in_order;

use super::Status;
use super::format::Format;
use super::inputs::Inputs;
use super::output::Output;
use crate::check::Finding;
use crate::document::{Document, InputError};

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
    printer.show_progress();
    let format = printer.format;
    in_order(
        inputs,
        &|found, entries| entry::add(entries, found, format, &command),
        &mut |entries| {
            printer.print_entries(entries)?;
            Ok(if printer.is_pointless() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        },
    )?;
    printer.finish()
}
