//! Bytes in and out: finding EDIDs in a file, and writing them in each form.

mod encoding;
mod image;
mod likeness;
mod plain_hex;
mod write;

pub(crate) use encoding::decode_text;
pub use image::Dump;
pub(crate) use image::Surplus;
pub use write::Form;

/// The size of an EDID block.
pub(crate) const BLOCK_BYTES: usize = 128;

/// The size of an EDID with all the extensions that it can declare.
const MAX_EDID_BYTES: usize = 256 * BLOCK_BYTES;

/// How every EDID starts.
pub(crate) const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];

/// The byte that brings the sum of `bytes` to zero.
pub(crate) fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte))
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
        "line {line} has an odd number of hex digits, so one is missing or extra; copy the dump again"
    )]
    #[non_exhaustive]
    OddDigits { line: usize },
    #[error("it holds only {length} of the 128 bytes of an EDID; dump it again in full")]
    #[non_exhaustive]
    TooShort { length: usize },
}

/// Every EDID in the content of a file, in order. The list is never empty.
pub fn find(content: &[u8]) -> Result<Vec<Dump>, FindError> {
    if content.trim_ascii().is_empty() {
        return Err(FindError::Empty);
    }
    match plain_hex::read(content) {
        Some(bytes) => unlabelled(&bytes?, "hex"),
        None => unlabelled(content, "binary"),
    }
}

fn unlabelled(bytes: &[u8], form: &'static str) -> Result<Vec<Dump>, FindError> {
    let start = if likeness::is_edid(bytes) { Some(0) } else { likeness::embedded(bytes) };
    image::split(&bytes[start.ok_or(FindError::NoEdid)?..], form)
}
