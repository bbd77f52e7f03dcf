//! From the bytes of a dump to the one cause that best explains each bad block.

use super::landmarks::{LAST_DESCRIPTOR, VERSION};
use super::{
    BLOCK_MISSING, BYTE_UNREAD, CHECKSUM_WRONG, Damage, HEADER_DAMAGED, erased, failed, slip,
};
use crate::dump::{Dump, Medium};
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, EXTENSION_COUNT, HEADER, checksum};
use crate::text::{counted, offset_runs, spaced_hex};

const READ_AGAIN: &str = "Read it again with `i2c test`";

/// All the damage in `dump`, in the order of the blocks.
pub(super) fn diagnose(dump: &Dump) -> Vec<Damage> {
    find(dump).into_iter().map(|damage| damage.advised_for(dump.medium)).collect()
}

fn find(dump: &Dump) -> Vec<Damage> {
    let mut found = Vec::from_iter(unread(dump));
    let (blocks, _) = dump.edid_bytes().as_chunks();
    for (number, block) in blocks.iter().enumerate() {
        let start = number * BLOCK_BYTES;
        let held_end = (start + BLOCK_BYTES).min(dump.held_length());
        if dump.has_unread(start..held_end) {
            if number == 0 && dump.unread.contains(&EXTENSION_COUNT) {
                return found;
            }
        } else if dump.later_writes.may_change(number) && !adds_up(number, block) {
            // The program may yet make the block whole, and `not-applied` says where.
        } else if let Some(damage) = garbling(dump, &blocks[..number], block) {
            let garbles_the_rest = damage.garbled.end > start + BLOCK_BYTES;
            found.push(damage);
            if garbles_the_rest {
                return found;
            }
        } else {
            let is_whole = held_end == start + BLOCK_BYTES;
            if number == 0 {
                found.extend(header(block, is_whole));
            }
            found.extend(stale_checksum(number, block).filter(|_| is_whole));
        }
    }
    found.extend(missing(dump));
    found
}

/// Damage to `block` that goes beyond its header and its checksum.
fn garbling(dump: &Dump, earlier: &[Block], block: &Block) -> Option<Damage> {
    let (number, held) = (earlier.len(), &dump.image()[..dump.held_length()]);
    let start = number * BLOCK_BYTES;
    if let Some(damage) = failed::find(earlier, &held[start..held.len().min(start + BLOCK_BYTES)]) {
        return Some(damage);
    }
    let is_whole = held.len() >= start + BLOCK_BYTES;
    if is_whole && adds_up(number, block) {
        let erased = || erased::despite_checksum(start, block);
        return slip::despite_checksum(held, start, block).or_else(erased);
    }
    // Each can pass for the other: a blank EEPROM fills up a slipped block with FF.
    let erased = erased::find(start, block).filter(|_| is_whole);
    let slip = slip::find(held, start, block).filter(|slip| {
        slip.is_clear() || if is_whole { erased.is_none() } else { slip.explains(held.len()) }
    });
    // Programs leave the last descriptor unused, and the checksum zero until they run.
    let is_left_blank = |erased: &Damage| {
        dump.medium == Medium::SourceCode
            && erased.finding.offset == Some(LAST_DESCRIPTOR)
            && block[LAST_DESCRIPTOR..].iter().all(|byte| *byte == 0)
    };
    let noise = || (number == 0 && is_whole).then(|| failed::noise(block)).flatten();
    let slip = slip.map(|slip| slip.damage(held));
    slip.or(erased.filter(|erased| !is_left_blank(erased))).or_else(noise)
}

/// Whether the checksum is right, or would be with the header restored.
fn adds_up(number: usize, block: &Block) -> bool {
    checksum(block) == 0 || number == 0 && adds_up_with_header(block)
}

/// One slip in 256 adds up too, and the version then shows that the fields have moved.
pub(super) fn is_sound_but_for_header(base: &Block) -> bool {
    adds_up_with_header(base) && base[VERSION] == 1
}

fn adds_up_with_header(base: &Block) -> bool {
    checksum(&base[HEADER.len()..]).wrapping_add(checksum(&HEADER)) == 0
}

/// A header such as `00 FF FF FF 12 FF FF 00`.
fn header(base: &Block, is_whole: bool) -> Option<Damage> {
    let found = &base[..HEADER.len()];
    let first_wrong = found.iter().zip(HEADER).position(|(found, right)| *found != right)?;
    let (outlook, advice) = if is_whole && is_sound_but_for_header(base) {
        (
            "the checksum vouches for the rest of the block, so verify-checksum --fix can restore it",
            "",
        )
    } else {
        ("nothing vouches for the rest of the block", READ_AGAIN)
    };
    let message = format!(
        "the header is {}, and should be {}; {outlook}",
        spaced_hex(found),
        spaced_hex(&HEADER)
    );
    let last_wrong = found.iter().zip(&HEADER).rposition(|(found, right)| found != right)?;
    Some(
        Damage::new(HEADER_DAMAGED, first_wrong, message)
            .advising(advice)
            .ending_at(last_wrong + 1),
    )
}

/// A wrong checksum with nothing else amiss, as after an edit by hand.
fn stale_checksum(number: usize, block: &Block) -> Option<Damage> {
    if adds_up(number, block) {
        return None;
    }
    let [summed @ .., stored] = block;
    let (outlook, advice) = if failed::is_recognisable(number, block) {
        (
            "after an edit, repair it with verify-checksum --fix",
            "Otherwise a byte is wrong, and `i2c test` tells whether the bus or the EEPROM is at fault",
        )
    } else {
        ("the block does not start as it should either", READ_AGAIN)
    };
    let message = format!(
        "block {number} has checksum 0x{stored:02X}, expected 0x{:02X}; {outlook}",
        checksum(summed)
    );
    Some(Damage::new(CHECKSUM_WRONG, number * BLOCK_BYTES + summed.len(), message).advising(advice))
}

/// The bytes that the dump itself marks as unread, rather than merely lacks.
/// i2cdump prints them as `XX`.
fn unread(dump: &Dump) -> Option<Damage> {
    let end = dump.held_length().min(dump.edid_bytes().len());
    let offsets = &dump.unread[..dump.unread.partition_point(|offset| *offset < end)];
    let (first, last) = (*offsets.first()?, *offsets.last()?);
    let message = format!(
        "{} could not be read ({}), so the fields there are unknown and the checksum cannot be tested",
        counted(offsets.len(), "byte"),
        offset_runs(offsets)
    );
    let advice = "Check the cable and the supply, and read it again with `i2c test`";
    Some(
        Damage::new(BYTE_UNREAD, first, message)
            .advising(advice)
            .garbling(first..last + 1)
            .ending_at(first + 1),
    )
}

/// A dump of 128 bytes with `01` at 0x7E, or one that stops after 100.
fn missing(dump: &Dump) -> Option<Damage> {
    let (declared, held) = (dump.declared_length(), dump.held_length());
    if held >= declared {
        return None;
    }
    let block = held / BLOCK_BYTES;
    Some(if held.is_multiple_of(BLOCK_BYTES) {
        let mut message = format!(
            "the EDID declares {declared} bytes and the dump holds {held}: it ends before block {block}"
        );
        // Of a damaged base block, Linux may log nothing else.
        if block == 1 && checksum(&dump.edid_bytes()[..BLOCK_BYTES]) == 0 {
            message +=
                ". To use it as one block, write it with `encode --set base.declared_extensions=0`";
        }
        let advice = "If the tool or an adapter stopped there, dump it again in full, as the input i2c:BUS does";
        Damage::new(BLOCK_MISSING, EXTENSION_COUNT, message).advising(advice)
    } else {
        let message = format!(
            "the dump ends inside block {block}, after {held} of at least {declared} bytes"
        );
        let advice = "It was cut short in reading or copying; dump it again in full";
        Damage::new(BLOCK_MISSING, held, message)
            .advising(advice)
            .garbling(block * BLOCK_BYTES..declared)
    })
}
