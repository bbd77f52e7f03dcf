//! A run of bytes as it was read, and how much of it is the EDID.

use std::ops::Range;

use super::{Cell, likeness, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, CHECKSUM, HEADER, declared_length};
use crate::syntax::Mistake;

/// With fewer bytes than this there is not even a version to say what they mean.
pub(super) const MIN_BYTES: usize = 20;

/// One EDID as a file held it, with whatever came after it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dump {
    /// The kind of file, such as `binary` or `hex`.
    pub form: &'static str,
    /// The line that it starts on, in a text file with several.
    pub line: Option<usize>,
    /// The connector that it was read from, where the file says.
    pub connector: Option<String>,
    /// How many bytes come before it, in an image that it does not start.
    pub image_offset: Option<usize>,
    /// Offsets of bytes that could not be read, or that a dump cut short in mid-block lacks, in
    /// ascending order. They are zero in the image, and mean nothing.
    pub unread: Vec<usize>,
    /// What a datasheet prints in ways that disagree: the byte, if it is about one, and how.
    pub(crate) disputed: Vec<(Option<usize>, String)>,
    pub(crate) medium: Medium,
    pub(crate) later_writes: LaterWrites,
    image: Vec<u8>,
    edid_length: usize,
    held_length: usize,
}

/// How the bytes came to be in the file, which decides what can have gone wrong with them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    /// Read from a display. A byte is unread because the tool said so, as i2cdump does with `XX`.
    Bus,
    /// Read from a display and passed on as text. A byte is unread because the text lacks it.
    Listing,
    /// Written in a program. A byte is unread because the file does not give its value.
    SourceCode,
    /// Printed in a datasheet.
    Datasheet,
}

/// What a program does to its array after the initialiser.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct LaterWrites {
    /// The lines whose values are in the image.
    pub applied: Vec<usize>,
    /// The others, each with the offset that it changes if that is known.
    pub not_applied: Vec<(Option<usize>, Mistake)>,
    /// Whether the array is one of C, whose assignments are all among those.
    pub is_followed: bool,
}

impl LaterWrites {
    /// What was seen and not applied.
    pub fn mistakes(&self) -> impl Iterator<Item = &Mistake> {
        self.not_applied.iter().map(|(_, mistake)| mistake)
    }

    /// Whether one that was not applied may change more than a checksum.
    pub fn may_change_content(&self) -> bool {
        let is_content = |offset: usize| offset % BLOCK_BYTES != CHECKSUM;
        self.not_applied.iter().any(|(offset, _)| offset.is_none_or(is_content))
    }

    /// Whether one that was not applied may change this block.
    pub fn may_change(&self, block: usize) -> bool {
        self.not_applied.iter().any(|(offset, _)| offset.is_none_or(|it| it / BLOCK_BYTES == block))
    }
}

/// What follows the EDID in a dump.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Surplus {
    /// One value over and over, as in the unused part of an EEPROM.
    Padding(u8),
    /// Blocks of the EDID again, as when a read wraps around.
    Repeats,
    Other,
}

impl Dump {
    /// A dump that is all EDID, whatever it declares: what a description gives.
    pub(crate) fn exact(bytes: Vec<u8>, form: &'static str) -> Self {
        Self {
            form,
            line: None,
            connector: None,
            image_offset: None,
            unread: Vec::new(),
            disputed: Vec::new(),
            medium: Medium::Bus,
            later_writes: LaterWrites::default(),
            edid_length: bytes.len(),
            held_length: bytes.len(),
            image: bytes,
        }
    }

    /// The whole blocks that a datasheet prints, some bytes of which may be illegible.
    pub(crate) fn of_datasheet(cells: &[Cell]) -> Self {
        let unread = (0..cells.len()).filter(|offset| cells[*offset].is_none()).collect();
        Self { unread, medium: Medium::Datasheet, ..Self::exact(zero_filled(cells), "datasheet") }
    }

    /// The EDID proper: the blocks that it declares, as far as they are there.
    pub fn edid_bytes(&self) -> &[u8] {
        &self.image[..self.edid_length]
    }

    /// All the bytes, padding and repeats included.
    pub fn image(&self) -> &[u8] {
        &self.image
    }

    /// How many bytes the file held. This is less than the length of the image only if the dump
    /// stops inside a block of the EDID: the rest of that block is then listed as unread.
    pub fn held_length(&self) -> usize {
        self.held_length
    }

    /// How many bytes the EDID says that it has.
    pub fn declared_length(&self) -> usize {
        declared_length(&self.image)
    }

    /// Whether a byte at one of these offsets is unread.
    pub(crate) fn has_unread(&self, offsets: Range<usize>) -> bool {
        let first = self.unread.partition_point(|offset| *offset < offsets.start);
        self.unread.get(first).is_some_and(|offset| offsets.contains(offset))
    }

    pub(crate) fn surplus(&self) -> Option<Surplus> {
        let (edid, rest) = self.image.split_at(self.edid_length);
        let first = *rest.first()?;
        let is_repeat = |block: &[u8]| edid.chunks(BLOCK_BYTES).any(|own| own.starts_with(block));
        Some(if rest[1..] == rest[..rest.len() - 1] {
            Surplus::Padding(first)
        } else if rest.chunks(BLOCK_BYTES).all(is_repeat) {
            Surplus::Repeats
        } else {
            Surplus::Other
        })
    }
}

/// The EDIDs in `bytes`, the first of which is at `start`.
pub(super) fn split(bytes: &[u8], mut start: usize, form: &'static str) -> Vec<Dump> {
    let is_read = start == 0;
    let mut dumps = Vec::with_capacity(1);
    while start < bytes.len() {
        let rest = &bytes[start..];
        let edid_length = declared_length(rest).min(rest.len().next_multiple_of(BLOCK_BYTES));
        let held = &rest[..next_edid(rest, edid_length, is_read).unwrap_or(rest.len())];
        let mut dump = Dump { edid_length, ..Dump::exact(held.to_vec(), form) };
        dump.image_offset = (start > 0).then_some(start);
        dump.unread.extend(held.len()..edid_length);
        dump.image.resize(held.len().max(edid_length), 0);
        dumps.push(dump);
        start += held.len();
    }
    dumps
}

/// As `split`, for bytes of which some could not be read.
pub(super) fn split_cells(
    cells: &[Cell],
    start: usize,
    form: &'static str,
    medium: Medium,
) -> Vec<Dump> {
    let mut dumps = split(&zero_filled(cells), start, form);
    for dump in &mut dumps {
        dump.medium = medium;
        let held = &cells[dump.image_offset.unwrap_or(0)..][..dump.held_length];
        let (edid, after) = held.split_at(dump.edid_length.min(held.len()));
        dump.unread.splice(..0, (0..edid.len()).filter(|offset| edid[*offset].is_none()));
        // Nothing is known of what follows the EDID from the first unread byte on.
        if let Some(known) = after.iter().position(Option::is_none) {
            dump.held_length = dump.edid_length + known;
            dump.image.truncate(dump.held_length);
        }
    }
    dumps
}

/// Where a different EDID follows the one that `bytes` start with. Where the file `is_read` from
/// displays, a header at a block is enough; in firmware it may be a constant.
fn next_edid(bytes: &[u8], edid_length: usize, is_read: bool) -> Option<usize> {
    let own_base = bytes.get(..BLOCK_BYTES)?;
    let starts_another = |at: &usize| {
        bytes[*at..].first_chunk::<BLOCK_BYTES>().is_some_and(|block| {
            let is_aligned =
                is_read && at.is_multiple_of(BLOCK_BYTES) && block.starts_with(&HEADER);
            block != own_base && (is_aligned || likeness::is_plain_base_block(block))
        })
    };
    let after = bytes.get(edid_length..)?;
    likeness::headers(after).map(|at| edid_length + at).find(starts_another)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn base_block(product: u8) -> Vec<u8> {
        [&HEADER[..], &[0, 0, product], &[0; 117]].concat()
    }

    #[test]
    fn padding_and_repeats_are_not_the_edid() {
        for (after, surplus) in
            [(vec![0xFF; 128], Surplus::Padding(0xFF)), (base_block(1), Surplus::Repeats)]
        {
            let dumps = split(&[base_block(1), after].concat(), 0, "binary");
            assert_eq!(dumps.len(), 1);
            assert_eq!(
                (dumps[0].edid_bytes(), dumps[0].surplus()),
                (&base_block(1)[..], Some(surplus))
            );
        }
    }

    #[test]
    fn a_partial_block_is_filled_up_with_unread_bytes() {
        let dump = &split(&base_block(1)[..100], 0, "binary")[0];
        assert_eq!((dump.held_length(), dump.edid_bytes().len()), (100, 128));
        assert_eq!(dump.unread, Vec::from_iter(100..128));
    }

    #[test]
    fn a_different_edid_is_another_dump() {
        assert_eq!(split(&[base_block(1), base_block(2)].concat(), 0, "binary").len(), 2);
    }
}
