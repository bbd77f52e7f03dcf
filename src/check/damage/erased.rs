//! A run of FF or 00 where data belongs.

use std::ops::Range;

use super::landmarks::{self, COLORS, CTA_DESCRIPTORS, LAST_DESCRIPTOR, MANUFACTURER, VERSION};
use super::{BYTES_ERASED, Damage};
use crate::edid::base::{DESCRIPTOR_BYTES, DESCRIPTORS};
use crate::edid::cta::{DATA_BLOCKS_START, TAG as CTA};
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, CHECKSUM, HEADER};
use crate::text::offset_runs;

/// Sound blocks are full of shorter runs.
const SHORTEST_RUN: usize = 4;
/// A read that breaks off leaves FF up to the end, where sound blocks have none.
const SHORTEST_TAIL: usize = 3;
/// The serial number and the date, which some makers leave unprogrammed.
const UNIT_DATA: Range<usize> = 0x0C..VERSION;

/// The erased runs of `block`, which begins at `start` and fails its checksum.
/// A read that broke off ends `... 41 55 FF FF FF FF`.
pub(super) fn find(start: usize, block: &Block) -> Option<Damage> {
    let is_base = start == 0;
    let never_zero = never_zero(is_base, block);
    let is_erased = |run: &Range<usize>| match block[run.start] {
        0xFF => is_erased_to_ones(is_base, run),
        0x00 => run.len() >= SHORTEST_RUN && never_zero.iter().any(|bytes| covers(run, bytes)),
        _ => false,
    };
    damage(start, block, &runs(block).filter(is_erased).collect::<Vec<_>>())
}

/// Erased runs that left the checksum right, as one in 256 does. They count only over bytes that no
/// display has blank.
/// `FF FF` as the manufacturer is such a place, and so is the end of a block with its checksum.
pub(super) fn despite_checksum(start: usize, block: &Block) -> Option<Damage> {
    // Sound blocks do end in a few zeros, but not in a last descriptor that is half gone.
    let has_blank_tail = block.ends_with(&[0xFF; SHORTEST_RUN])
        || start == 0 && block.ends_with(&[0; DESCRIPTOR_BYTES]);
    let tail = has_blank_tail.then(|| runs(block).last()).flatten();
    let field = (start == 0).then(|| blank_field(block)).flatten();
    damage(start, block, &[field.or(tail)?])
}

fn blank_field(base: &Block) -> Option<Range<usize>> {
    let fields = [(MANUFACTURER, 2), (VERSION, 1), (COLORS, SHORTEST_RUN)];
    let is_blank = |bytes: &Range<usize>| base[bytes.clone()].iter().all(|byte| *byte == 0xFF);
    let blank = fields.map(|(start, length)| start..start + length).into_iter().find(is_blank);
    let blank = blank.or((base[VERSION] == 0).then_some(VERSION..VERSION + 1))?;
    runs(base).find(|run| run.len() >= SHORTEST_RUN && covers(run, &blank))
}

fn damage(start: usize, block: &Block, runs: &[Range<usize>]) -> Option<Damage> {
    let (first, last) = (runs.first()?, runs.last()?);
    let cause = if last.end == BLOCK_BYTES {
        "The read broke off there, or the EEPROM was only partly written"
    } else {
        "The EEPROM has lost them, or the bus dropped out"
    };
    let offsets: Vec<_> = runs.iter().cloned().flatten().map(|offset| start + offset).collect();
    let message = format!("bytes {} are blank ({:02X})", offset_runs(&offsets), block[first.start]);
    let advice = format!(
        "{cause}. Read it again with `i2c test`; if nothing changes, program it from a sound unit \
         or the datasheet with `i2c write`"
    );
    // A descriptor that reaches into the run is spoilt too, and a lost count spoils every block.
    let spoilt = start + first.start.saturating_sub(DESCRIPTOR_BYTES - 1);
    let end = if start == 0 && last.end >= CHECKSUM { usize::MAX } else { start + BLOCK_BYTES };
    Some(
        Damage::new(BYTES_ERASED, start + first.start, message)
            .advising(advice)
            .garbling(spoilt..end)
            .ending_at(start + last.end),
    )
}

/// The block cut into runs of equal bytes.
fn runs(block: &Block) -> impl Iterator<Item = Range<usize>> {
    block.chunk_by(u8::eq).scan(0, |end, run| {
        *end += run.len();
        Some(*end - run.len()..*end)
    })
}

fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// Whether a run of FF is more than the header, or a serial number left as `FF FF FF FF`.
fn is_erased_to_ones(is_base: bool, run: &Range<usize>) -> bool {
    let is_usual = is_base && (run.end <= HEADER.len() || covers(&UNIT_DATA, run));
    !is_usual && run.len() >= if run.end == BLOCK_BYTES { SHORTEST_TAIL } else { SHORTEST_RUN }
}

/// Zeros are common, so a run of them counts only if it covers one of these.
/// `00 00 00 00` is a usual serial number, but over the version at 0x12 it is damage.
fn never_zero(is_base: bool, block: &Block) -> Vec<Range<usize>> {
    let field = |start: usize, length: usize| start..start + length;
    let mut all = if is_base {
        let (first_clock, red_x, white_y) = (DESCRIPTORS + 1, COLORS, COLORS + 7);
        let bytes = [VERSION, red_x, white_y, first_clock].map(|offset| field(offset, 1));
        [&bytes[..], &[field(MANUFACTURER, 2), LAST_DESCRIPTOR..BLOCK_BYTES]].concat()
    } else {
        // The tag, and the header of each data block.
        std::iter::once(0).chain(cta_headers(block)).map(|offset| field(offset, 1)).collect()
    };
    for start in landmarks::descriptor_starts(is_base, block) {
        match block[start..start + DESCRIPTOR_BYTES] {
            // A text may end in zeros, but then a tag or a checksum follows.
            [0, 0, _, 0xFC..=0xFF, ref text @ ..] if !text.contains(&b'\n') => {
                let last = start + DESCRIPTOR_BYTES - 1;
                all.push(last..(last + 5).min(BLOCK_BYTES));
            }
            [0, 0, 0, 0, ref rest @ ..] if is_end_of_text(rest) => all.push(field(start, 5)),
            // Any other display descriptor, or padding with a stray byte in it.
            [_, 0, ..] | [0, _, 0, ..] => {}
            // A timing has a width, a blanking, a vertical sync, and a size or flags.
            _ => all.extend(
                [(4, 1), (6, 1), (10, 1), (12, 6)].map(|(at, length)| field(start + at, length)),
            ),
        }
    }
    all
}

/// Whether only characters follow the zeros. Dell's descriptor, which has tag 0, may be zeros and
/// the usual ending.
/// `00 41 55 4F 0A 20` is a text that has lost its tag.
fn is_end_of_text(bytes: &[u8]) -> bool {
    let text = &bytes[bytes.iter().take_while(|byte| **byte == 0).count()..];
    !matches!(text, b"" | b"\n  ") && text.iter().all(|byte| matches!(byte, b'\n' | b' '..=b'~'))
}

/// Where each data block starts: after `02 03 1D F1` at 4, and if that byte is `43`, at 8.
fn cta_headers(block: &Block) -> impl Iterator<Item = usize> {
    const LENGTH_BITS: u8 = 0x1F;
    let end = if block[0] == CTA { usize::from(block[CTA_DESCRIPTORS]).min(CHECKSUM) } else { 0 };
    let next = |header: &usize| Some(header + 1 + usize::from(block.get(*header)? & LENGTH_BITS));
    std::iter::successors(Some(DATA_BLOCKS_START), next).take_while(move |header| *header < end)
}
