//! Running a command over many inputs, past any that are bad.

use anyhow::{Result, bail};

use super::Status;
use super::format::Format;
use super::input::{self, Inputs};
use super::item::Item;
use super::output::{self, Output};
use crate::check::Finding;

/// What a command made of one EDID.
pub(super) struct Outcome {
    /// What it is about.
    pub name: String,
    /// The result in the chosen format. JSON has no line end.
    pub text: String,
    /// The findings that decide the exit status.
    pub findings: Vec<Finding>,
}

/// Joins the outcomes into one document.
pub(super) struct Printer<'a> {
    out: &'a mut Output,
    format: Format,
    printed: usize,
    status: Status,
}

impl<'a> Printer<'a> {
    pub fn new(out: &'a mut Output, format: Format) -> Self {
        Self { out, format, printed: 0, status: Status::Clean }
    }

    pub fn print(&mut self, outcome: Result<Outcome>) -> Result<()> {
        let Outcome { text, findings, .. } = match outcome {
            Ok(outcome) => outcome,
            Err(error) => {
                self.out.flush()?;
                output::complain(&error);
                self.status = Status::Trouble;
                return Ok(());
            }
        };
        self.status = self.status.max(Status::found_if(findings.iter().any(Finding::is_error)));
        let is_first = self.printed == 0;
        self.printed += 1;
        match self.format {
            Format::Json => self.out.write(format!(
                "{}\n  {}",
                if is_first { '[' } else { ',' },
                text.replace('\n', "\n  ")
            )),
            Format::Jsonl => self.out.write(text + "\n"),
            Format::Toml if !is_first => {
                bail!("TOML holds one description; use --format jsonl for several")
            }
            _ if is_first => self.out.write(text),
            _ => self.out.write(format!("\n{text}")),
        }
    }

    pub fn finish(self) -> Result<Status> {
        if self.format == Format::Json {
            self.out.write(if self.printed == 0 { "[]\n" } else { "\n]\n" })?;
        }
        if self.printed == 0 && self.status == Status::Clean {
            bail!("found no file to read; check the folder");
        }
        Ok(self.status)
    }
}

/// Runs `command` on every EDID of `inputs`, in order.
pub(super) fn run(
    inputs: &Inputs,
    format: Format,
    out: &mut Output,
    command: impl Fn(&Item) -> Result<Outcome> + Sync,
) -> Result<Status> {
    let mut printer = Printer::new(out, format);
    for file in inputs.files()? {
        match file {
            Ok(file) => input::items(&file).try_for_each(|item| {
                printer.print(item.inspect(Item::print_remarks).and_then(|item| command(&item)))
            })?,
            Err(error) => printer.print(Err(error))?,
        }
    }
    printer.finish()
}
