//! Reading a file or standard input, within a limit. Callers add the file's name to an error.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use super::archive::{self, MAX_DEPTH};
use crate::text::decode_text;

/// The name that stands for standard input.
pub(crate) const STANDARD_INPUT: &str = "-";

const MAX_MIB: u64 = 256;
pub(super) const MAX_BYTES: u64 = MAX_MIB << 20;

/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum FileError {
    #[error("no such file; check the path")]
    NotFound,
    #[error("cannot open it: {0}")]
    Open(io::Error),
    #[error("cannot read it: {0}")]
    Read(io::Error),
    #[error("it is larger than the limit of {MAX_MIB} MiB; cut out the part that you need")]
    TooLarge,
    #[error("it links back to a folder that it is in")]
    LinkLoop,
    #[error("it is a pipe, a socket or a device, which is read only when it is named itself")]
    NotRegular,
    #[error("it unpacks to more than the limit of {MAX_MIB} MiB; unpack the part that you need")]
    UnpacksTooLarge,
    #[error("it is packed deeper than the limit of {MAX_DEPTH} levels; unpack it first")]
    NestedTooDeep,
    #[error("cannot unpack this {format} file: {cause}; copy it again, or unpack it first")]
    #[non_exhaustive]
    Packing { format: &'static str, cause: String },
    #[error("it is a link or a device, which is not followed in an archive; unpack that first")]
    LinkInArchive,
    #[error("the archive holds no file to read")]
    EmptyArchive,
    #[error("it is {what}; {advice}")]
    #[non_exhaustive]
    Foreign { what: &'static str, advice: &'static str },
}

type Result<T> = std::result::Result<T, FileError>;

/// The whole of a file, or what it holds if it is gzipped.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    Stream::open(path)?.read_rest(&mut content)?;
    archive::without_gzip(content)
}

/// The whole of a text file in any encoding, with every line ending in `\n`.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    Ok(decode_text(&read(path)?).into_owned())
}

/// An open file, standard input or bytes in memory, to be read once from start to end.
pub(crate) struct Stream(BufReader<Box<dyn Read>>);

impl Stream {
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new(STANDARD_INPUT) {
            return Ok(Self(BufReader::new(Box::new(io::stdin()))));
        }
        match File::open(path) {
            Ok(file) => Ok(Self(BufReader::new(Box::new(file)))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(FileError::NotFound),
            Err(error) => Err(FileError::Open(error)),
        }
    }

    pub fn of_bytes(content: Vec<u8>) -> Self {
        Self(BufReader::new(Box::new(Cursor::new(content))))
    }

    /// Some of the bytes that come next, which stay unread. Empty only at the end.
    pub fn peek(&mut self) -> Result<&[u8]> {
        self.0.fill_buf().map_err(FileError::Read)
    }

    /// The next line with its line end. Empty only at the end.
    pub fn read_line(&mut self) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        (&mut self.0).take(MAX_BYTES + 1).read_until(b'\n', &mut line).map_err(FileError::Read)?;
        within_limit(line.len() as u64)?;
        Ok(line)
    }

    /// Appends all that is left to `content`, which counts towards the limit.
    pub fn read_rest(&mut self, content: &mut Vec<u8>) -> Result<()> {
        let room = (MAX_BYTES + 1).saturating_sub(content.len() as u64);
        (&mut self.0).take(room).read_to_end(content).map_err(FileError::Read)?;
        within_limit(content.len() as u64)
    }
}

fn within_limit(bytes: u64) -> Result<()> {
    if bytes <= MAX_BYTES { Ok(()) } else { Err(FileError::TooLarge) }
}
