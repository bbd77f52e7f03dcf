//! Datasheets as input, and Poppler's `pdftotext` for those that are PDFs.

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use anyhow::{Context, Result, bail};

use super::item::Item;
use crate::dump::{self, decode_text};
use crate::panel::{DoubtKind, Import, Panel, TimingTable, import};

const PDF_MARK: &[u8] = b"%PDF-";

/// Web servers put byte order marks and headers before the mark, and viewers look this far.
const PDF_MARK_WITHIN_BYTES: usize = 1024;

/// The EDID of a datasheet, or `None` if `content` is not one.
pub(super) fn read(source: &str, content: &[u8]) -> Option<Result<Item>> {
    if is_pdf(content) {
        return Some(import(source, content).and_then(|import| item(source, import)));
    }
    if content.starts_with(&dump::HEADER) {
        return None;
    }
    let text = decode_text(content);
    let import = import::may_be_datasheet(&text).then(|| Panel::from_datasheet(&text).ok())??;
    Some(item(source, named(source, import)))
}

/// Reads a file that must be a datasheet.
pub(super) fn import(source: &str, content: &[u8]) -> Result<Import> {
    let text = if is_pdf(content) { Cow::from(pdf_text(content)?) } else { decode_text(content) };
    Ok(named(source, Panel::from_datasheet(&text)?))
}

/// A sheet that does not name its model is called after its file.
fn named(source: &str, mut import: Import) -> Import {
    if import.panel.name.is_empty() {
        let stem = std::path::Path::new(source).file_stem().filter(|stem| *stem != "-");
        import.panel.name = stem.map_or("unnamed".into(), |stem| stem.to_string_lossy().into());
    }
    import
}

fn item(source: &str, Import { panel, doubts }: Import) -> Result<Item> {
    let Some(printed) = &panel.edid else {
        bail!(
            "the datasheet has no EDID that can be read; `panelscope panel import` reads its timing table"
        )
    };
    let mut item = Item::new(source, printed.dump())?;
    // The checks find the damage again, so only what the bytes cannot show is passed on.
    let unseen = doubts.iter().filter(|doubt| doubt.kind == DoubtKind::Disagreement);
    item.dump.disputed = unseen.map(|doubt| (doubt.offset, doubt.to_string())).collect();
    item.remarks = item.dump.disputed.iter().map(|(_, how)| how.clone()).collect();
    item.panel = (panel.timing != TimingTable::default()).then(|| panel.into());
    Ok(item)
}

pub(super) fn is_pdf(content: &[u8]) -> bool {
    let start = &content[..content.len().min(PDF_MARK_WITHIN_BYTES)];
    !content.starts_with(&dump::HEADER)
        && start.windows(PDF_MARK.len()).any(|bytes| bytes == PDF_MARK)
}

/// The PDF goes through a pipe, so that no file name is ever taken for an option.
fn pdf_text(pdf: &[u8]) -> Result<String> {
    let mut command = Command::new("pdftotext");
    command.args(["-layout", "-enc", "UTF-8", "-", "-"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = match command.spawn() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => bail!(
            "reading a PDF needs pdftotext, which is not on the PATH; install Poppler \
             (the package poppler-utils or poppler), or give the datasheet as text"
        ),
        child => child.context("cannot run pdftotext")?,
    };
    let stdin = child.stdin.take();
    let output = thread::scope(|scope| {
        // If the write fails then pdftotext has stopped, and says why itself.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(pdf)));
        child.wait_with_output().context("cannot run pdftotext")
    })?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let reason = complaints.lines().last().map_or(output.status.to_string(), str::to_owned);
        bail!("pdftotext cannot read it: {reason}");
    }
    if output.stdout.trim_ascii().is_empty() {
        bail!("the PDF holds no text; if it is a scan, run text recognition on it first");
    }
    Ok(decode_text(&output.stdout).into_owned())
}
