//! Why a PDF could not be read.

use std::io;

use super::{MAX_PAGES, TIME_LIMIT};
use crate::system::program::Failure;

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
    #[error("the PDF holds no text, and may be a scan")]
    NoText,
    #[error(
        "no table can be read from the PDF's text; its tables may be pictures, or its font garbled"
    )]
    NoTables,
    #[error("the PDF is encrypted; save a copy without the password")]
    Encrypted,
    #[error("{pages} are more than the limit of {limit}; cut out the pages that you need")]
    #[non_exhaustive]
    TooManyPages { pages: &'static str, limit: usize },
    #[error("{program} did not finish within {} s", TIME_LIMIT.as_secs())]
    #[non_exhaustive]
    TimedOut { program: &'static str },
    #[error(
        "reading its pictures needs {program}, which is not on the PATH; install the package {package}"
    )]
    #[non_exhaustive]
    NoProgram { program: &'static str, package: &'static str },
    #[error("{program} failed on page {page}: {reason}")]
    #[non_exhaustive]
    Recognition { program: &'static str, page: usize, reason: String },
    #[error("the PDF is broken or cut short; download it again")]
    Broken,
    #[error(
        "the PDF engine cannot read it: {reason}; Poppler (the package poppler-utils or poppler) \
         is tried next if it is installed"
    )]
    #[non_exhaustive]
    Engine { reason: String },
    #[error("reading it takes more than the limit of {limit_mib} MiB of memory")]
    #[non_exhaustive]
    OutOfMemory { limit_mib: u64 },
}

impl PdfError {
    pub(super) const TOO_LONG: Self = Self::TooManyPages { pages: "its pages", limit: MAX_PAGES };

    /// `program` from `package` did not do its job on one page.
    pub(in crate::system) fn of_page(
        failure: Failure,
        (program, package): (&'static str, &'static str),
        page: usize,
    ) -> Self {
        match failure {
            Failure::NotFound => Self::NoProgram { program, package },
            Failure::TimedOut => Self::TimedOut { program },
            Failure::CannotRun(error) => {
                Self::Recognition { program, page, reason: error.to_string() }
            }
            Failure::Failed(reason) => Self::Recognition { program, page, reason },
        }
    }
}
