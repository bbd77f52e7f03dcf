//! Joining the outcomes of a batch into one document and one exit status.

use anyhow::{Result, bail};

use super::Outcome;
use super::entry::{Entry, Record};
use super::progress::Progress;
use crate::cli::Status;
use crate::cli::format::Format;
use crate::cli::output::{self, Output};
use crate::render::junit::Suite;
use crate::render::record::{Unreadable, versioned};
use crate::render::tally::Tally;
use crate::render::{self, Page, github};

pub(in crate::cli) struct Printer<'a> {
    out: &'a mut Output,
    pub(super) format: Format,
    /// Whether the command passes and fails its inputs, as `decode` does not.
    judges: bool,
    /// Whether JSON has a record for an input that cannot be used. Scripts that expect only
    /// results would trip over one, so they have to ask.
    pub(super) records_unreadable: bool,
    /// Whether only what failed is printed.
    is_quiet: bool,
    has_printed: bool,
    tally: Tally,
    suite: Suite,
    /// TOML or a web page, held back until it is known to be the only one.
    only: String,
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
            records_unreadable: false,
            is_quiet: false,
            has_printed: false,
            tally: Tally::default(),
            suite: Suite::default(),
            only: String::new(),
            progress: None,
        }
    }

    /// With `is_quiet`, prints only what failed and the count. A page is always whole.
    pub fn quiet(self, is_quiet: bool) -> Self {
        Self { is_quiet: is_quiet && self.format != Format::Html, ..self }
    }

    /// Counts the inputs on standard error if that is a terminal, unless the results scroll there.
    pub(super) fn show_progress(&mut self) {
        self.progress = Progress::start().filter(|_| !self.out.is_terminal());
    }

    /// Whether nobody reads the results any more, and no verdict hangs on the rest.
    pub(super) fn is_pointless(&self) -> bool {
        self.out.is_closed() && !self.judges
    }

    /// Prints an outcome that comes of no batch, and is about `name`.
    pub fn print(&mut self, name: String, outcome: Result<Outcome>) -> Result<()> {
        self.print_entries(vec![Entry::new(outcome, self.format, None, || name)])
    }

    pub(super) fn print_entries(&mut self, entries: Vec<Entry>) -> Result<()> {
        for entry in entries {
            match entry {
                Entry::Remark(_) if self.is_quiet => {}
                Entry::Remark(remark) => self.aside(&remark)?,
                Entry::Record(record) => self.print_record(record)?,
                Entry::Trouble { error, source, line } => {
                    self.print_trouble(&error, source.as_deref(), line)?;
                }
            }
        }
        if let Some(progress) = &mut self.progress {
            progress.show(self.tally.total());
        }
        self.out.flush()
    }

    fn print_record(&mut self, Record { text, cases, passed, fired }: Record) -> Result<()> {
        self.tally.add(&fired, !passed);
        self.suite.append(cases);
        if passed && self.is_quiet { Ok(()) } else { self.print_text(text) }
    }

    /// Prints `text` with what its format needs between one record and the next.
    fn print_text(&mut self, text: String) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_printed, true);
        let (before, text, after) = match self.format {
            Format::Json => {
                (if is_first { "[\n  " } else { ",\n  " }, text.replace('\n', "\n  "), "")
            }
            Format::Jsonl => ("", text, "\n"),
            Format::Github => ("", text, ""),
            Format::Junit => return Ok(()),
            Format::Csv => (if is_first { render::inventory::header() } else { "" }, text, ""),
            Format::Toml if !is_first => {
                bail!("TOML holds one description; choose one as in FILE#2, or use --format jsonl")
            }
            Format::Html if !is_first => bail!("a page is about one EDID; choose one as in FILE#2"),
            Format::Toml | Format::Html => {
                self.only = text;
                return Ok(());
            }
            _ => (if is_first { "" } else { "\n" }, text, ""),
        };
        [before, &text, after].iter().try_for_each(|part| self.out.write(part))
    }

    fn print_trouble(
        &mut self,
        error: &anyhow::Error,
        source: Option<&str>,
        line: Option<usize>,
    ) -> Result<()> {
        self.tally.add_unreadable();
        let message = crate::cli::hints::explained(error);
        match self.format {
            Format::Junit => self.suite.add_unreadable(source.unwrap_or("input"), &message),
            Format::Github => {
                let place = github::FileAndLine::new(source.map(AsRef::as_ref), line);
                self.out.write(github::trouble(&place, &message))?;
            }
            Format::Json | Format::Jsonl if self.records_unreadable => {
                let record = Unreadable { source, line, passed: false, unreadable: &message };
                self.print_text(self.format.json(&versioned(record))?)?;
            }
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
            Format::Json => self.out.write(if self.has_printed { "\n]\n" } else { "[]\n" })?,
            Format::Junit => self.out.write(self.suite.document())?,
            Format::Toml | Format::Html => self.out.write(&self.only)?,
            _ => {}
        }
        if (self.tally.total() > 1 || self.is_quiet) && self.judges {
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
        page.heading(&self.tally.count());
        if !self.is_quiet {
            self.tally.rule_table(&mut page);
        }
        if is_table {
            let gap = if self.has_printed { "\n" } else { "" };
            return self.out.write(format!("{gap}{}", page.finish()));
        }
        self.out.flush()?;
        if !self.out.is_closed() {
            page.finish().lines().for_each(output::remark);
        }
        Ok(())
    }
}
