//! Standard output, standard error and files.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;
use std::{env, fmt, fs};

use anyhow::{Context, Result};
use textwrap::{Options, WordSplitter};

use super::replace::replace;
use crate::render::{Page, Style};
use crate::system::i2c::INPUT_PREFIX;
use crate::text::printable;

/// Standard output. Once the reader has gone, writes are dropped and the run keeps its status.
pub(super) struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    closed: bool,
    /// What is written while [`Self::diverted`] runs.
    held: Option<Vec<u8>>,
}

impl Output {
    pub fn new() -> Self {
        Self {
            writer: BufWriter::with_capacity(64 * 1024, io::stdout().lock()),
            closed: false,
            held: None,
        }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        match &mut self.held {
            Some(held) => held.extend(bytes.as_ref()),
            None => self.attempt(|writer| writer.write_all(bytes.as_ref()))?,
        }
        Ok(())
    }

    /// The result of `run`, and all that it wrote.
    pub fn diverted<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> (T, Vec<u8>) {
        self.held = Some(Vec::new());
        (run(self), self.held.take().unwrap_or_default())
    }

    /// Writes to the file that `-o` names, if it names one.
    pub fn write_to(&mut self, path: Option<&Path>, content: impl AsRef<[u8]>) -> Result<()> {
        match path.filter(|path| *path != Path::new("-")) {
            Some(path) => write_file(path, content.as_ref()),
            None => self.write(content),
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.attempt(Write::flush)
    }

    pub fn is_terminal(&self) -> bool {
        self.held.is_none() && self.writer.get_ref().is_terminal()
    }

    pub fn is_closed(&self) -> bool {
        self.closed
    }

    fn attempt(
        &mut self,
        action: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
    ) -> Result<()> {
        if self.closed {
            return Ok(());
        }
        let outcome = action(&mut self.writer);
        self.closed = outcome.is_err();
        delivered(outcome)
    }
}

/// What a write to standard output means for the run: a reader that has gone is no failure.
pub(super) fn delivered(outcome: io::Result<()>) -> Result<()> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

/// How wide tables may be, and whether they have colour.
pub(super) fn style() -> Style {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let asked_width = env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    Style {
        width: asked_width
            .or_else(|| comfy_table::Table::new().width())
            .filter(|width| *width >= 20)
            .unwrap_or(80),
        color: io::stdout().is_terminal()
            && !is_set("NO_COLOR")
            && env::var_os("TERM").is_none_or(|term| term != "dumb"),
    }
}

/// The text that `fill` puts on a page for the terminal.
pub(super) fn page(fill: impl FnOnce(&mut Page)) -> String {
    let mut page = Page::new(style());
    fill(&mut page);
    page.finish()
}

/// Says something on standard error. For a script or a log it stays on one line.
pub(super) fn remark(message: impl fmt::Display) {
    let text = message.to_string();
    if io::stderr().is_terminal() { wrapped_remark(&text) } else { say(&printable(&text)) }
}

/// The same in lines that fit the terminal. A long word stays whole, as it may be a path to copy.
pub(super) fn wrapped_remark(text: &str) {
    let options = Options::new(style().width.into())
        .subsequent_indent("  ")
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    say(&textwrap::fill(&printable(text), options));
}

/// If this fails there is nobody left to tell.
fn say(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn complain(error: &anyhow::Error) {
    remark(format_args!("error: {}", super::hints::explained(error)));
}

/// Refuses to write `path` if it is one of `inputs` under any name, or lies in one that is a folder.
pub(super) fn protect_inputs(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<()> {
    let Ok(target) = fs::canonicalize(path) else { return Ok(()) };
    let mut files = inputs.iter().map(|input| crate::document::file_of(input.as_ref()));
    if files.any(|input| fs::canonicalize(input).is_ok_and(|input| target.starts_with(input))) {
        anyhow::bail!("{} is an input; write to another file", path.display());
    }
    Ok(())
}

/// Warns if `path` ends in the name of one of `choices`, which `flag` would have written. A file's
/// name never decides its format.
pub(super) fn note_other_format(
    path: &Path,
    flag: &str,
    choices: impl IntoIterator<Item = String>,
) {
    let is_ending =
        |name: &String| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
    if let Some(name) = choices.into_iter().find(is_ending) {
        remark(format_args!("note: {} is not {name}; for that, add {flag} {name}", path.display()));
    }
}

/// Replaces `path` all at once, so that a failed write leaves the old file whole.
pub(super) fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    // A file of that name would pass for a programmed chip.
    if path.to_string_lossy().starts_with(INPUT_PREFIX) {
        anyhow::bail!("-o writes no bus; give it a file, and that file to `panelscope i2c write`");
    }
    replace(path, content).with_context(|| format!("cannot write {}", path.display()))
}
