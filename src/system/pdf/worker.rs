//! The engine in a process of its own. Only a process can be held to limits of time and memory,
//! and only there does a crash on a malformed PDF leave the rest of a batch unharmed.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::sync::OnceLock;
use std::{env, panic};

use super::engine::{self, Refusal};
use super::{Page, PdfError, Picture, TIME_LIMIT};
use crate::system::program::{self, Failure};

/// The first argument of a worker. A page and its size in pixels follow if a picture is wanted.
const FLAG: &str = "--pdf-engine";

const MEMORY_LIMIT_MIB: u64 = 1024;

/// The program that answers to [`FLAG`]. A user of the library has none.
static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Does the worker's job if this process is one. Otherwise it will start its workers from itself.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(crate) fn serve() -> Option<ExitCode> {
    let mut arguments = env::args_os().skip(1);
    if arguments.next().is_none_or(|first| first != FLAG) {
        let _ = env::current_exe().map(|path| PROGRAM.set(path));
        return None;
    }
    // These fail where a lower limit is in force already.
    #[cfg(unix)]
    let _ = (
        rlimit::Resource::DATA.set(MEMORY_LIMIT_MIB << 20, MEMORY_LIMIT_MIB << 20),
        rlimit::Resource::CORE.set(0, 0),
    );
    let numbers: Vec<u16> = arguments.filter_map(|it| it.to_str()?.parse().ok()).collect();
    let answer = || {
        let mut pdf = Vec::new();
        io::stdin().read_to_end(&mut pdf)?;
        let answer = match numbers[..] {
            [page, side] => engine::picture(pdf, page.into(), side).map(|it| it.to_pgm()),
            _ => Some(serde_json::to_vec(&engine::pages(pdf))?),
        };
        io::stdout().write_all(&answer.unwrap_or_default())?;
        io::stdout().flush()
    };
    Some(answer().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS))
}

pub(super) fn pages(pdf: &[u8]) -> Result<Vec<Page>, PdfError> {
    let answer = match ask(pdf, &[])? {
        Some(json) => serde_json::from_slice(&json).map_err(failed)?,
        None => in_this_process(|| engine::pages(pdf.to_vec()))?,
    };
    answer.map_err(|refusal| match refusal {
        Refusal::Password => PdfError::Encrypted,
        Refusal::Cipher => failed("its kind of encryption is not known"),
        Refusal::Broken => PdfError::Broken,
        Refusal::TooLong => PdfError::TOO_LONG,
    })
}

pub(super) fn picture(pdf: &[u8], page: usize, side_pixels: u16) -> Result<Picture, PdfError> {
    let picture = match ask(pdf, &[page, side_pixels.into()])? {
        Some(file) => Picture::from_pgm(&file),
        None => in_this_process(|| engine::picture(pdf.to_vec(), page, side_pixels))?,
    };
    picture.ok_or_else(|| failed(format_args!("page {page} cannot be drawn")))
}

/// What a worker writes, or `None` if none can be started.
fn ask(pdf: &[u8], numbers: &[usize]) -> Result<Option<Vec<u8>>, PdfError> {
    let Some(program) = PROGRAM.get() else { return Ok(None) };
    let mut command = Command::new(program);
    command.arg(FLAG).args(numbers.iter().map(usize::to_string)).env("RUST_BACKTRACE", "0");
    match program::output(&mut command, pdf, TIME_LIMIT) {
        Ok(answer) => Ok(Some(answer)),
        Err(Failure::NotFound | Failure::CannotRun(_)) => Ok(None),
        Err(Failure::TimedOut) => Err(PdfError::TimedOut { program: "the PDF engine" }),
        Err(Failure::Failed(reason)) if reason.starts_with("memory allocation") => {
            Err(PdfError::OutOfMemory { limit_mib: MEMORY_LIMIT_MIB })
        }
        Err(Failure::Failed(_)) => Err(failed(MALFORMED)),
    }
}

const MALFORMED: &str = "a part of it is malformed";

fn in_this_process<T>(job: impl FnOnce() -> T + panic::UnwindSafe) -> Result<T, PdfError> {
    panic::catch_unwind(job).map_err(|_| failed(MALFORMED))
}

fn failed(reason: impl ToString) -> PdfError {
    PdfError::Engine { reason: reason.to_string() }
}
