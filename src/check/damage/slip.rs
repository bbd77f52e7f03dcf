//! Bytes that were added or lost, found by where a block's landmarks turn up.

use std::cmp::Reverse;
use std::ops::Range;

use super::landmarks::{self, CLEAR, FAINT, Landmark};
use super::{BYTES_SHIFTED, Damage};
use crate::edid::base::DESCRIPTOR_BYTES;
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, CHECKSUM, HEADER};
use crate::text::counted;

/// The most bytes that one slip is taken to add or lose: a row of a hex dump.
pub(crate) const MAX_SLIP: usize = 16;
/// The further the search, the more turns up by chance, so a longer slip needs more evidence.
const SHORT_SLIP: usize = 4;

/// A place from which on every byte is moved.
pub(super) struct Slip {
    /// The slip is somewhere in these bytes.
    within: Range<usize>,
    /// How many bytes were added; negative if they were lost.
    added: isize,
    /// The weight of the landmarks that fit with the slip, less that of those that fit without.
    evidence: isize,
}

/// The slip that best explains `block`, which begins at `start` of the bytes that are `held`.
/// If the version `01 04` is at 0x12, and `00 00 00 FE` at 0x5B rather than 0x5A, then a byte was
/// added between the two.
pub(super) fn find(held: &[u8], start: usize, block: &Block) -> Option<Slip> {
    let landmarks = landmarks::of_block(start == 0, block);
    let weight = |landmark: &Landmark, added: isize| {
        let first = (start + landmark.bytes.start).checked_add_signed(added);
        let bytes = first.and_then(|first| held.get(first..first + landmark.bytes.len()));
        if bytes.is_some_and(landmark.looks_right) { landmark.weight } else { 0 }
    };
    let best_for = |added: isize| {
        // The slip is before the landmark from which on moving pays best.
        let gains = landmarks.iter().enumerate().rev().scan(0, |gain, (index, landmark)| {
            *gain += weight(landmark, added) - weight(landmark, 0);
            Some((*gain, index))
        });
        let (evidence, first_moved) = gains.max()?;
        let last_in_place =
            landmarks[..first_moved].iter().rfind(|landmark| weight(landmark, 0) > 0);
        let from = last_in_place.map_or(0, |landmark| landmark.bytes.start);
        let to = landmarks[first_moved].bytes.end.min(BLOCK_BYTES);
        Some(Slip { within: start + from..start + to, added, evidence })
    };
    let sizes = (1..=MAX_SLIP.cast_signed()).flat_map(|size| [size, -size]);
    let slips = sizes.filter_map(best_for).filter(|slip| slip.is_likely(held, start));
    slips.min_by_key(|slip| Reverse(slip.evidence)).or_else(|| checksum_pushed_out(start, block))
}

/// A byte that was added late in a CTA block moves no landmark. It leaves a stray byte in the
/// padding, and a zero of the padding where the checksum was. An edit does one or the other.
/// So the block ends `00 00 1E 00 5B 00 00 00 00`.
fn checksum_pushed_out(start: usize, block: &Block) -> Option<Slip> {
    let padding = landmarks::cta_padding(block).filter(|_| block[CHECKSUM] == 0)?;
    let mut strays = padding.clone().filter(|offset| block[*offset] != 0);
    let (stray, from) = (strays.next()?, padding.start.saturating_sub(DESCRIPTOR_BYTES));
    // Some makers keep data of their own in the padding.
    let slip = Slip { within: start + from..start + stray + 1, added: 1, evidence: FAINT };
    (strays.count() < SHORT_SLIP).then_some(slip)
}

/// A slip that kept the checksum right, as when a zero is lost and another moves in at the end.
pub(super) fn despite_checksum(held: &[u8], start: usize, block: &Block) -> Option<Damage> {
    // Searching every sound block would slow a batch down.
    let is_odd = block[CHECKSUM] == 0
        || start == 0 && (landmarks::has_odd_count(block) || !block.starts_with(&HEADER));
    let slip = is_odd.then(|| find(held, start, block))??;
    (slip.evidence >= 2 * CLEAR).then(|| slip.damage(held))
}

impl Slip {
    /// Whether the evidence outweighs that for an erased run.
    pub fn is_clear(&self) -> bool {
        self.evidence >= CLEAR
    }

    /// Whether the slip accounts for a dump of `length` bytes ending inside a block.
    pub fn explains(&self, length: usize) -> bool {
        length.wrapping_add_signed(-self.added).is_multiple_of(BLOCK_BYTES)
    }

    /// Whether the evidence is enough for a slip of this size, in the block at `start`.
    fn is_likely(&self, held: &[u8], start: usize) -> bool {
        // What follows a block moves into it when bytes are lost: blank memory or another block.
        let last = held.get(start + CHECKSUM);
        let has_moved_in = last
            .is_none_or(|last| matches!(last, 0x00 | 0xFF) || landmarks::is_extension_tag(*last));
        self.evidence
            >= match self.added {
                added if added.unsigned_abs() > SHORT_SLIP => CLEAR + FAINT,
                ..0 if start > 0 && !has_moved_in => CLEAR,
                _ => FAINT,
            }
    }

    pub fn damage(&self, held: &[u8]) -> Damage {
        let Range { start, end } = self.within;
        let count = counted(self.added.unsigned_abs(), "byte");
        let (event, place) = if self.added > 0 { ("added", "late") } else { ("lost", "early") };
        let advice = if self.added > 0 && held.windows(2).any(|pair| pair == b"\r\n") {
            "The file was probably copied as text, which turns 0A into 0D 0A; copy it as binary"
        } else {
            "A noisy bus or a slip in copying does this; read it again"
        };
        let message = format!(
            "{count} {event} between 0x{start:02X} and 0x{:02X}: what follows comes {place}, and \
             decodes as nonsense",
            end - 1
        );
        Damage::new(BYTES_SHIFTED, start, message).advising(advice).garbling(start..usize::MAX)
    }
}
