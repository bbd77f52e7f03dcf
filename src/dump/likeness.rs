//! Whether bytes that no text vouches for are an EDID, however damaged.
//!
//! A base block is known by its *header*, `00 FF FF FF FF FF FF 00`, or else by its *body*: a
//! version at 0x12 and a descriptor where one belongs. A *slip* is a byte that a bad read added or
//! lost, which moves all that follow.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES, checksum, declared_length};

/// The version and revision bytes.
const VERSION: usize = 18;
/// Where each of the four descriptors starts.
const DESCRIPTORS: [usize; 4] = [54, 72, 90, 108];
/// The tags of the extension blocks that displays carry.
const EXTENSION_TAGS: [u8; 7] = [0x02, 0x10, 0x40, 0x50, 0x60, 0x70, 0xF0];
/// How far a bad bus is taken to move bytes. An EDID further in is part of a larger image.
const MAX_SLIP: usize = 7;
/// What comes before the value of a firmware variable in /sys/firmware/efi/efivars.
const EFI_ATTRIBUTE_BYTES: usize = 4;
/// The longest pattern that a stuck bus is taken to repeat.
const MAX_PERIOD: usize = 32;

/// How much some bytes look like an EDID. Compares as the better reading of the same text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Likeness {
    /// How many blocks of EDIDs have a right checksum, as do those before them.
    pub sound_blocks: usize,
    /// Whether there is a base block, at the start or further in.
    pub holds_edid: bool,
    has_intact_header: bool,
    /// Whether the version and descriptors are just where they belong.
    is_aligned: bool,
    pub has_header: bool,
    pub has_body: bool,
    /// Whether the first byte is an extension's tag.
    pub is_extension: bool,
}

impl Likeness {
    pub fn of(bytes: &[u8]) -> Self {
        let later_starts = headers(bytes).filter(|start| *start > MAX_SLIP);
        let sound_blocks =
            [0].into_iter().chain(later_starts).map(|start| sound_blocks(&bytes[start..])).sum();
        Self {
            sound_blocks,
            holds_edid: is_base_block(bytes) || embedded(bytes).is_some(),
            has_intact_header: has_intact_header(bytes),
            is_aligned: has_body(bytes, 0),
            has_header: has_header(bytes),
            has_body: has_body(bytes, HEADER.len()),
            is_extension: bytes.first().copied().is_some_and(is_extension_tag),
        }
    }
}

pub(super) fn is_extension_tag(byte: u8) -> bool {
    EXTENSION_TAGS.contains(&byte)
}

fn sound_blocks(edid: &[u8]) -> usize {
    let blocks = edid.chunks_exact(BLOCK_BYTES).take(declared_length(edid) / BLOCK_BYTES);
    blocks.take_while(|block| has_header(edid) && checksum(block) == 0).count()
}

/// Where the first EDID in `bytes` starts, or what a failed read has left in its place.
pub(super) fn start(bytes: &[u8]) -> Option<usize> {
    let is_read_whole = bytes.len().is_multiple_of(BLOCK_BYTES) && bytes.len() <= MAX_EDID_BYTES;
    if bytes.len() % BLOCK_BYTES == EFI_ATTRIBUTE_BYTES
        && embedded(bytes) == Some(EFI_ATTRIBUTE_BYTES)
    {
        return Some(EFI_ATTRIBUTE_BYTES);
    }
    // A program may start with the header as a constant, and hold an EDID further in.
    let is_bare_header = || bytes.get(VERSION) != Some(&1) && !has_body(bytes, HEADER.len());
    if let Some(start) =
        (is_base_block(bytes) && is_bare_header()).then(|| embedded(bytes)).flatten()
        && start > BLOCK_BYTES
        && !start.is_multiple_of(BLOCK_BYTES)
    {
        return Some(start);
    }
    if is_base_block(bytes) || is_read_whole && is_sound_extension(bytes) {
        return Some(0);
    }
    embedded(bytes).or_else(|| (is_read_whole && is_pattern(bytes)).then_some(0))
}

/// Whether `bytes` start with a base block, which may have slipped or lost its header.
pub(crate) fn is_base_block(bytes: &[u8]) -> bool {
    has_header(bytes) || has_intact_header(bytes) || has_body(bytes, HEADER.len())
}

/// Whether the whole header is there, even if it has slipped.
/// `FF 00 FF FF FF FF FF FF 00` has slipped by one.
fn has_intact_header(bytes: &[u8]) -> bool {
    bytes.windows(HEADER.len()).take(MAX_SLIP + 1).any(|start| start == HEADER)
}

/// Whether six of the eight header bytes are right, as Linux demands. Erased memory has as many.
/// `00 FF FF FF 12 FF FF 00` counts, and `FF FF FF FF FF FF FF FF` does not.
fn has_header(bytes: &[u8]) -> bool {
    !bytes.starts_with(&[0xFF; HEADER.len()])
        && bytes.iter().zip(HEADER).filter(|(found, expected)| **found == *expected).count() >= 6
}

/// Whether what follows the header has a version, and a descriptor or checksum to bear it out.
/// That is `01 04` at 0x12 and, say, `00 00 00 FC` at 0x5A, both moved by up to `max_slip` bytes.
fn has_body(bytes: &[u8], max_slip: usize) -> bool {
    let Some(block) = bytes.get(..BLOCK_BYTES - MAX_SLIP) else { return false };
    let has_version = |at: usize| matches!(block[at..], [1, 0..=4, ..]);
    let is_descriptor = |at: usize| matches!(block[at..], [0, 0, 0, 0x0F | 0x10 | 0xF7.., ..]);
    let fits = |shifted: &dyn Fn(usize) -> usize| {
        has_version(shifted(VERSION)) && DESCRIPTORS.into_iter().map(shifted).any(is_descriptor)
    };
    let sums_with_header = bytes
        .get(HEADER.len()..BLOCK_BYTES)
        .is_some_and(|body| checksum(body).wrapping_add(checksum(&HEADER)) == 0);
    (0..=max_slip).any(|slip| fits(&|at| at - slip) || fits(&|at| at + slip))
        || has_version(VERSION) && sums_with_header
}

/// Whether `bytes` start with an extension block whose checksum is right.
/// A read that began at 0x80 gives `02 03 1D F1`.
pub(super) fn is_sound_extension(bytes: &[u8]) -> bool {
    let block = bytes.first_chunk::<BLOCK_BYTES>();
    block.is_some_and(|block| is_extension_tag(block[0]) && checksum(block) == 0)
}

/// Whether `bytes` are a short pattern over and over, and not just the start of a larger file.
/// A blank EEPROM gives `FF FF FF FF`, and an address that does not advance `00 FF 00 FF`.
pub(super) fn is_pattern(bytes: &[u8]) -> bool {
    let Some(block) = bytes.first_chunk::<BLOCK_BYTES>() else { return false };
    (1..=MAX_PERIOD).any(|period| block[period..] == block[..BLOCK_BYTES - period])
        && bytes.chunks(BLOCK_BYTES).skip(2).all(|later| later == block)
}

/// Where the first base block in a larger image starts.
fn embedded(bytes: &[u8]) -> Option<usize> {
    headers(bytes).find(|start| bytes[*start..].first_chunk().is_some_and(is_plain_base_block))
}

/// Every place where a header could start.
/// In `00 FF FF FF FF FF FF 00 FF FF FF FF FF FF 00` these are 0 and 7.
pub(super) fn headers(bytes: &[u8]) -> impl Iterator<Item = usize> {
    // Matches do not overlap, and a header's last byte may be the first of another.
    static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(&HEADER[..HEADER.len() - 1]));
    FINDER.find_iter(bytes)
}

/// Programs hold the header as a constant, so in a larger image the rest must bear it out.
pub(super) fn is_plain_base_block(block: &[u8; BLOCK_BYTES]) -> bool {
    block.starts_with(&HEADER) && block[VERSION] == 1 && has_body(block, HEADER.len())
}
