//! Joining the outcomes of a batch into one document and one exit status.

use anyhow::{Result, bail};

use super::progress::Progress;
use super::{Entry, Outcome};
use crate::cli::Status;
use crate::cli::format::Format;
use crate::cli::output::{self, Output};
use crate::render::junit::Suite;
use crate::render::tally::Tally;
use crate::render::{self, Page, github};

pub(in crate::cli) struct Printer<'a> {
    out: &'a mut Output,
    format: Format,
    /// Whether the command passes and fails its inputs, as `decode` does not.
    judges: bool,
    tally: Tally,
    suite: Suite,
    /// TOML, held back until it is known to be the only one.
    description: String,
    progress: Option<Progress>,
}

impl<'a> Printer<'a> {
    /// A printer for a command that gives no verdicts.
    pub fn describing(out: &'a mut Output, format: Format) -> Self {
        Self { judges: false, ..Self::new(out, format) }
    }

    pub fn new(out: &'a mut Output, format: Format) -> Self {
        Self {
            out,
            format,
            judges: true,
            tally: Tally::default(),
            suite: Suite::default(),
            description: String::new(),
            progress: None,
        }
    }

    /// Counts the inputs on standard error if that is a terminal, unless the results scroll there.
    pub(super) fn show_progress(&mut self) {
        self.progress = Progress::start().filter(|_| !self.out.is_terminal());
    }

    /// Whether nobody reads the results any more, and no verdict hangs on the rest.
    pub(super) fn is_pointless(&self) -> bool {
        self.out.is_closed() && !self.judges
    }

    pub fn print(&mut self, outcome: Result<Outcome>) -> Result<()> {
        self.print_entries([outcome.into()])
    }

    pub(super) fn print_entries(&mut self, entries: impl IntoIterator<Item = Entry>) -> Result<()> {
        for Entry { outcome, file, line, remarks } in entries {
            let is_in_table = |remark: &&String| {
                let mut shown = outcome.iter().flat_map(|outcome| &outcome.findings);
                self.format == Format::Table && shown.any(|found| remark.ends_with(&found.message))
            };
            let remarks: Vec<_> = remarks.iter().filter(|remark| !is_in_table(remark)).collect();
            remarks.iter().try_for_each(|remark| self.aside(&format!("note: {remark}")))?;
            match outcome {
                Ok(outcome) => self.print_outcome(outcome, file.as_deref(), line)?,
                Err(error) => self.print_trouble(&format!("{error:#}"))?,
            }
        }
        if let Some(progress) = &mut self.progress {
            progress.show(self.tally.total());
        }
        self.out.flush()
    }

    fn print_outcome(
        &mut self,
        Outcome { name, text, passed, findings }: Outcome,
        file: Option<&str>,
        line: Option<usize>,
    ) -> Result<()> {
        let failed = !passed;
        let is_first = self.tally.judged() == 0;
        self.tally.add(&findings, failed);
        let (before, text, after) = match self.format {
            Format::Junit => {
                self.suite.add(&name, &findings, failed);
                return Ok(());
            }
            Format::Github => ("", github::annotations(&name, file, line, &findings), ""),
            Format::Json => {
                (if is_first { "[\n  " } else { ",\n  " }, text.replace('\n', "\n  "), "")
            }
            Format::Jsonl => ("", text, "\n"),
            Format::Csv => (if is_first { render::inventory::header() } else { "" }, text, ""),
            Format::Toml if !is_first => {
                bail!("TOML holds one description; choose one as in FILE#2, or use --format jsonl")
            }
            Format::Toml => {
                self.description = text;
                return Ok(());
            }
            Format::Table | Format::Html => (if is_first { "" } else { "\n" }, text, ""),
        };
        [before, &text, after].iter().try_for_each(|part| self.out.write(part))
    }

    fn print_trouble(&mut self, message: &str) -> Result<()> {
        self.tally.add_unreadable();
        match self.format {
            Format::Junit => self.suite.add_unreadable(message),
            Format::Github => self.out.write(github::trouble(message))?,
            _ => {}
        }
        self.aside(&format!("error: {message}"))
    }

    /// Says something on standard error, in its place among the results.
    fn aside(&mut self, message: &str) -> Result<()> {
        self.out.flush()?;
        self.progress.iter_mut().for_each(Progress::clear);
        output::remark(message);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Status> {
        self.progress = None;
        if self.tally.total() == 0 {
            bail!("found no file to read; check the folder");
        }
        match self.format {
            Format::Json => {
                self.out.write(if self.tally.judged() == 0 { "[]\n" } else { "\n]\n" })?
            }
            Format::Junit => self.out.write(self.suite.document())?,
            Format::Toml => self.out.write(&self.description)?,
            _ => {}
        }
        if self.tally.total() > 1 && self.judges {
            self.print_tally()?;
        }
        Ok(if self.tally.unreadable > 0 {
            Status::Trouble
        } else {
            Status::of(self.tally.failed == 0)
        })
    }

    /// Part of the result for people; beside it for scripts.
    fn print_tally(&mut self) -> Result<()> {
        let is_table = self.format == Format::Table;
        let mut style = output::style();
        style.color &= is_table;
        let mut page = Page::new(style);
        self.tally.render(&mut page);
        if is_table {
            return self.out.write(format!("\n{}", page.finish()));
        }
        self.out.flush()?;
        if !self.out.is_closed() {
            page.finish().lines().for_each(output::remark);
        }
        Ok(())
    }
}
