//! Whether bytes that no text vouches for are an EDID, however damaged.

use super::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, checksum};

/// The version and revision bytes.
const VERSION: usize = 18;
/// Where each of the four descriptors starts.
const DESCRIPTORS: [usize; 4] = [54, 72, 90, 108];
/// The tags of the extension blocks that displays carry.
const EXTENSION_TAGS: [u8; 7] = [0x02, 0x10, 0x40, 0x50, 0x60, 0x70, 0xF0];
/// How far a bad bus is taken to move bytes. An EDID further in is part of a larger image.
pub(super) const MAX_SLIP: usize = 7;
/// The longest pattern that a stuck bus is taken to repeat.
const MAX_PERIOD: usize = 32;

/// Whether `bytes` start with a base block, or with what a failed read leaves in its place.
pub(super) fn is_edid(bytes: &[u8]) -> bool {
    is_base_block(bytes) || is_failed_read(bytes)
}

/// Whether `bytes` start with a base block, which may have slipped or lost its header.
pub(super) fn is_base_block(bytes: &[u8]) -> bool {
    has_header(bytes)
        || (1..=MAX_SLIP)
            .any(|slip| bytes.get(slip..).is_some_and(|rest| rest.starts_with(&HEADER)))
        || has_body(bytes)
}

/// Whether six of the eight header bytes are right, as Linux demands.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    bytes.iter().zip(HEADER).filter(|(found, expected)| **found == *expected).count() >= 6
}

/// Whether what follows the header has a version, and a descriptor or checksum to bear it out.
fn has_body(bytes: &[u8]) -> bool {
    let Some(block) = bytes.get(..BLOCK_BYTES - MAX_SLIP) else { return false };
    let has_version = |at: usize| matches!(block[at..], [1, 0..=4, ..]);
    let is_descriptor = |at: usize| matches!(block[at..], [0, 0, 0, 0x0F | 0x10 | 0xF7.., ..]);
    let fits = |shifted: &dyn Fn(usize) -> usize| {
        has_version(shifted(VERSION)) && DESCRIPTORS.into_iter().map(shifted).any(is_descriptor)
    };
    let sums_with_header = bytes
        .get(HEADER.len()..BLOCK_BYTES)
        .is_some_and(|body| checksum(body).wrapping_add(checksum(&HEADER)) == 0);
    (0..=HEADER.len()).any(|slip| fits(&|at| at - slip) || fits(&|at| at + slip))
        || has_version(VERSION) && sums_with_header
}

/// Whether `bytes` are whole blocks that start with a repeating pattern or with an extension.
fn is_failed_read(bytes: &[u8]) -> bool {
    let Some(block) = bytes.first_chunk::<BLOCK_BYTES>() else { return false };
    let repeats = (1..=MAX_PERIOD).any(|period| block[period..] == block[..BLOCK_BYTES - period]);
    let is_extension = EXTENSION_TAGS.contains(&block[0]) && checksum(block) == 0;
    let starts_larger_file = || bytes.chunks(BLOCK_BYTES).skip(2).any(|later| later != block);
    bytes.len().is_multiple_of(BLOCK_BYTES)
        && bytes.len() <= MAX_EDID_BYTES
        && (is_extension || repeats && !starts_larger_file())
}

/// Where the first sound base block in a larger image starts.
pub(super) fn embedded(bytes: &[u8]) -> Option<usize> {
    bytes
        .windows(BLOCK_BYTES)
        .position(|block| block.starts_with(&HEADER) && block[VERSION] == 1 && checksum(block) == 0)
}
