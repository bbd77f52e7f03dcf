//! The text of a PDF, by way of Poppler's `pdftotext`.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::thread;

use crate::edid::framing::HEADER;
use crate::text::decode_text;

const PDF_MARK: &[u8] = b"%PDF-";

/// Web servers put byte order marks and headers before the mark, and viewers look this far.
const PDF_MARK_WITHIN_BYTES: usize = 1024;

/// Why a PDF gave no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum PdfError {
    #[error(
        "reading a PDF needs pdftotext, which is not on the PATH; install Poppler \
         (the package poppler-utils or poppler), or give the datasheet as text"
    )]
    NoPoppler,
    #[error("cannot run pdftotext: {0}")]
    CannotRun(io::Error),
    #[error("pdftotext cannot read it: {0}")]
    Unreadable(String),
    #[error("the PDF holds no text; if it is a scan, run text recognition on it first")]
    NoText,
}

pub(crate) fn is_pdf(content: &[u8]) -> bool {
    let start = &content[..content.len().min(PDF_MARK_WITHIN_BYTES)];
    !content.starts_with(&HEADER) && start.windows(PDF_MARK.len()).any(|bytes| bytes == PDF_MARK)
}

/// The PDF goes through a pipe, so that no file name is ever taken for an option.
pub(crate) fn text(pdf: &[u8]) -> Result<String, PdfError> {
    let mut command = Command::new("pdftotext");
    command.args(["-layout", "-enc", "UTF-8", "-", "-"]);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => PdfError::NoPoppler,
        _ => PdfError::CannotRun(error),
    })?;
    let stdin = child.stdin.take();
    let output = thread::scope(|scope| {
        // If the write fails then pdftotext has stopped, and says why itself.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(pdf)));
        child.wait_with_output().map_err(PdfError::CannotRun)
    })?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let reason = complaints.lines().last().map_or(output.status.to_string(), str::to_owned);
        return Err(PdfError::Unreadable(reason));
    }
    if output.stdout.trim_ascii().is_empty() {
        return Err(PdfError::NoText);
    }
    Ok(decode_text(&output.stdout).into_owned())
}
