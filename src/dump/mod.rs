//! Bytes in and out: finding EDIDs in a file, and writing them in each form.
//!
//! Three words recur. A *cell* is a byte that may be unread. An *image* is all the bytes that were
//! read for one EDID, with padding and repeats. A block is *sound* if its checksum is right.

mod image;
mod likeness;
mod text;
mod write;

pub use image::Dump;
pub(crate) use image::{LaterWrites, Medium, Surplus};
pub(crate) use likeness::is_base_block;
pub(crate) use text::without_card;
pub use write::*;

use crate::text::{decode_text, looks_like_text};

/// A byte of a dump, or `None` where it could not be read.
type Cell = Option<u8>;

fn zero_filled(cells: &[Cell]) -> Vec<u8> {
    cells.iter().map(|cell| cell.unwrap_or(0)).collect()
}

/// Why a file gave no EDID.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum FindError {
    #[error(
        "it is empty; a connector with no display gives an empty file, so check that one is connected and dump it again"
    )]
    Empty,
    #[error(
        "it holds no EDID; give a dump as binary or hex, such as a copy of /sys/class/drm/*/edid"
    )]
    NoEdid,
    #[error(
        "it describes a display but does not hold the bytes of its EDID; get those with `cat /sys/class/drm/*/edid` or `xrandr --verbose` on Linux, `reg query HKLM\\SYSTEM\\CurrentControlSet\\Enum\\DISPLAY /s /v EDID` on Windows, or `ioreg -lw0` on macOS"
    )]
    DecodedText,
    #[error(
        "the kernel calls an EDID invalid here, and its bytes are not in this text; Linux keeps no copy of a bad EDID, so read it from the display as i2c:BUS (`panelscope i2c list` names the buses)"
    )]
    ChecksumComplaint,
    #[error(
        "the `*` on line {line} stands for repeated rows, and no offsets say how many; dump it again with -v"
    )]
    #[non_exhaustive]
    UncountedRows { line: usize },
    #[error("the record on line {line} has a wrong length or checksum; copy the file again")]
    #[non_exhaustive]
    BadRecord { line: usize },
    #[error(
        "the record on line {line} gives other bytes for an address than an earlier one; keep one image a file"
    )]
    #[non_exhaustive]
    RecordsOverlap { line: usize },
    #[error(
        "line {line} has an odd number of hex digits, so one is missing or extra; copy the dump again"
    )]
    #[non_exhaustive]
    OddDigits { line: usize },
    #[error("it holds only {length} of the 128 bytes of an EDID; dump it again in full")]
    #[non_exhaustive]
    TooShort { length: usize },
    #[error(
        "the EDID on line {line} is under an #if that switches it off; remove the #if to read it"
    )]
    #[non_exhaustive]
    SwitchedOff { line: usize },
}

/// Whether `content` could be text. A binary EDID is told at a glance, and never decoded.
pub(crate) fn is_text(content: &[u8]) -> bool {
    !likeness::is_base_block(content) && looks_like_text(content)
}

/// Every EDID in the content of a file, in order. The list is never empty.
///
/// ```
/// let file = std::fs::read("examples/dumps/B140XW02-V4.hex")?;
/// let dumps = panelscope::dump::find(&file)?;
/// assert_eq!((dumps[0].form, dumps[0].edid_bytes().len()), ("hex", 128));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find(content: &[u8]) -> Result<Vec<Dump>, FindError> {
    if content.trim_ascii().is_empty() {
        return Err(FindError::Empty);
    }
    let in_text =
        if is_text(content) { text::find(&decode_text(content)) } else { Err(FindError::NoEdid) };
    in_text.or_else(|error| {
        let start = likeness::start(content).ok_or(error)?;
        match content.len() - start {
            length @ ..image::MIN_BYTES => Err(FindError::TooShort { length }),
            _ => Ok(image::split(content, start, "binary")),
        }
    })
}
