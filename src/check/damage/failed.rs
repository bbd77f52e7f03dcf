//! A block that is not the one that was asked for: a blank, a pattern, noise, or another block.

use super::landmarks::{self, CTA_DESCRIPTORS, VERSION, is_extension_tag};
use super::{BLOCK_MISSING, BLOCK_REPEATED, Damage, READ_FAILED};
use crate::edid::cta::TAG as CTA;
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, HEADER, checksum};
use crate::text::spaced_hex;

/// A longer pattern is given by its length rather than spelt out.
const LONGEST_QUOTED: usize = 8;

/// Whether the block starts as one of its kind does.
pub(super) fn is_recognisable(number: usize, block: &Block) -> bool {
    match block[0] {
        _ if number == 0 => block.starts_with(&HEADER),
        CTA => landmarks::is_descriptor_offset(block[CTA_DESCRIPTORS]),
        tag => is_extension_tag(tag),
    }
}

/// `block` comes after the `earlier` blocks, and is short if the dump ends inside it.
pub(super) fn find(earlier: &[Block], block: &[u8]) -> Option<Damage> {
    let (number, start) = (earlier.len(), earlier.len() * BLOCK_BYTES);
    let (rule, (message, advice)) = if let Some(pattern) = pattern(block) {
        (READ_FAILED, about_pattern(number, pattern))
    } else if number == 0 && is_extension(block) {
        let message = "an extension stands where the base block belongs";
        let advice = "The read began at byte 0x80, or the first half of the dump is lost; read it again from byte 0";
        (READ_FAILED, (message.into(), advice.into()))
    } else if let Some(original) = repeated(earlier, block) {
        let advice = "The read wrapped around: the EEPROM is smaller than the EDID declares, or an \
                      adapter ignores the address. Read it again without the adapter";
        (BLOCK_REPEATED, (format!("block {number} is block {original} again"), advice.into()))
    } else if number > 0 && block.starts_with(&HEADER) {
        let message = format!("another EDID starts where block {number} belongs");
        (BLOCK_MISSING, (message, "Dump each display again in full".into()))
    } else {
        return None;
    };
    // A read that has lost its place does not find it again.
    let end = if number > 0 && rule == READ_FAILED { start + BLOCK_BYTES } else { usize::MAX };
    Some(Damage::new(rule, start, message).advising(advice).garbling(start..end))
}

/// Noise in a base block that fails its checksum. No edit leaves all four descriptors meaningless.
pub(super) fn noise(base: &Block) -> Option<Damage> {
    let message = "block 0 is noise: it fails its checksum, and none of its descriptors is one";
    let advice = "Check the cable and any adapter, and read it again with `i2c test`";
    landmarks::has_no_descriptor(base).then(|| {
        Damage::new(READ_FAILED, 0, message.into()).advising(advice).garbling(0..usize::MAX)
    })
}

/// The shortest run of bytes that, repeated, makes up a whole block.
/// That is `00 FF` for `00 FF 00 FF ...`.
fn pattern(block: &[u8]) -> Option<&[u8]> {
    // The scrap of a block is too little to go by.
    let (last, before) = block.split_last().filter(|_| block.len() >= BLOCK_BYTES / 4)?;
    // The last byte of a sound block is its checksum, which seldom stands in it twice.
    let periods = memchr::memrchr_iter(*last, before).map(|earlier| before.len() - earlier);
    let mut periods = periods.take_while(|period| *period <= block.len() / 2);
    periods.find(|period| block.starts_with(&block[*period..])).map(|period| &block[..period])
}

/// What is seen, and the advice.
fn about_pattern(number: usize, pattern: &[u8]) -> (String, String) {
    let (content, cause) = match pattern {
        [0xFF] => ("all FF".into(), "Nothing answered, or the EEPROM is blank"),
        [0x00] => ("all 00".into(), "The data line is held low, or the driver returned no data"),
        _ if pattern.len() <= LONGEST_QUOTED => {
            (format!("{} over and over", spaced_hex(pattern)), "The address did not advance")
        }
        _ => (
            format!("the same {} bytes over and over", pattern.len()),
            "The address was reset for each part of the read",
        ),
    };
    let advice = if number == 0 {
        "Check the supply, the cable and the bus number (`i2c list`), and read it again"
    } else {
        "Read it again; if that changes nothing, the display declares a block that it does not have"
    };
    (format!("block {number} is {content}"), format!("{cause}. {advice}"))
}

/// Whether the block starts as an extension does, such as `02 03`. A base block whose first byte
/// was overwritten with a tag still has its version.
fn is_extension(block: &[u8]) -> bool {
    let has_version = matches!(block.get(VERSION..), Some([1, 0..=4, ..]));
    let has_rest_of_header = block.get(1..HEADER.len()) == Some(&HEADER[1..]);
    block.first().is_some_and(|tag| is_extension_tag(*tag))
        && !has_rest_of_header
        && (checksum(block) == 0 || !has_version && matches!(block, [CTA, 1..=3, ..]))
}

/// The number of the block that `block` repeats.
fn repeated(earlier: &[Block], block: &[u8]) -> Option<usize> {
    let identity = &earlier.first()?[..VERSION];
    if block.starts_with(identity) {
        return Some(0);
    }
    // Blocks of other kinds may be alike by design, as empty DisplayID sections are.
    earlier.iter().position(|other| other[0] == CTA && other == block)
}
