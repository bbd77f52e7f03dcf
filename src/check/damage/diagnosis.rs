//! From the bytes of a dump to the one cause that best explains each bad block.

use super::{
    BLOCK_MISSING, BYTE_UNREAD, CHECKSUM_WRONG, Damage, HEADER_DAMAGED, erased, failed, slip,
};
use crate::dump::Dump;
use crate::edid::field::Block;
use crate::edid::framing::{BLOCK_BYTES, EXTENSION_COUNT, HEADER, checksum};
use crate::text::{counted, offset_runs, spaced_hex};

/// All the damage in `dump`, in the order of the blocks.
pub(super) fn diagnose(dump: &Dump) -> Vec<Damage> {
    let mut found = Vec::from_iter(unread(dump));
    let (blocks, _) = dump.edid_bytes().as_chunks();
    for (number, block) in blocks.iter().enumerate() {
        let start = number * BLOCK_BYTES;
        let held_end = (start + BLOCK_BYTES).min(dump.held_length());
        if dump.unread.iter().any(|offset| (start..held_end).contains(offset)) {
            if number == 0 && dump.unread.contains(&EXTENSION_COUNT) {
                return found;
            }
        } else if let Some(damage) = garbling(dump, &blocks[..number], block) {
            let garbles_the_rest = damage.garbled.end > start + BLOCK_BYTES;
            found.push(damage);
            if garbles_the_rest {
                return found;
            }
        } else {
            let is_whole = held_end == start + BLOCK_BYTES;
            found.extend(header(block, is_whole).filter(|_| number == 0));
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
        let erased = || if number == 0 { erased::despite_checksum(block) } else { None };
        return slip::despite_checksum(held, start, block).or_else(erased);
    }
    // Each can pass for the other: a blank EEPROM fills up a slipped block with FF.
    let erased = erased::find(start, block).filter(|_| is_whole);
    let slip = slip::find(held, start, block).filter(|slip| {
        slip.is_clear() || if is_whole { erased.is_none() } else { slip.explains(held.len()) }
    });
    slip.map(|slip| slip.damage(held)).or(erased)
}

/// Whether the checksum is right, or would be with the header restored.
fn adds_up(number: usize, block: &Block) -> bool {
    checksum(block) == 0 || number == 0 && adds_up_with_header(block)
}

pub(super) fn adds_up_with_header(base: &Block) -> bool {
    checksum(&base[HEADER.len()..]).wrapping_add(checksum(&HEADER)) == 0
}

/// A header such as `00 FF FF FF 12 FF FF 00`.
fn header(base: &Block, is_whole: bool) -> Option<Damage> {
    let found = &base[..HEADER.len()];
    let first_wrong = found.iter().zip(HEADER).position(|(found, right)| *found != right)?;
    let outlook = if is_whole && adds_up_with_header(base) {
        "the checksum vouches for the rest of the block, so verify-checksum --fix can restore it"
    } else {
        "the checksum does not vouch for the rest of the block, so read it again"
    };
    let message = format!(
        "the header is {}, and should be {}; {outlook}",
        spaced_hex(found),
        spaced_hex(&HEADER)
    );
    let last_wrong = found.iter().zip(&HEADER).rposition(|(found, right)| found != right)?;
    Some(Damage::new(HEADER_DAMAGED, first_wrong, message).ending_at(last_wrong + 1))
}

/// A wrong checksum with nothing else amiss, as after an edit by hand.
fn stale_checksum(number: usize, block: &Block) -> Option<Damage> {
    if adds_up(number, block) {
        return None;
    }
    let [summed @ .., stored] = block;
    let advice = if failed::is_recognisable(number, block) {
        "after an edit, mend it with verify-checksum --fix; otherwise a byte is wrong, so read it again"
    } else {
        "the block does not start as it should either, so read it again"
    };
    let message = format!(
        "block {number} has checksum 0x{stored:02X}, and its bytes call for 0x{:02X}; {advice}",
        checksum(summed)
    );
    Some(Damage::new(CHECKSUM_WRONG, number * BLOCK_BYTES + summed.len(), message))
}

/// The bytes that the dump itself marks as unread, rather than merely lacks.
/// i2cdump prints them as `XX`.
fn unread(dump: &Dump) -> Option<Damage> {
    let end = dump.held_length().min(dump.edid_bytes().len());
    let offsets: Vec<_> = dump.unread.iter().copied().filter(|offset| *offset < end).collect();
    let (first, last) = (*offsets.first()?, *offsets.last()?);
    let advice = match dump.form {
        "datasheet" => "Copy them from the datasheet into a panel file",
        _ => "Check the cable and the supply, and read it again",
    };
    let message = format!(
        "{} could not be read ({}); zero stands in, and the checksum cannot be tested. {advice}",
        counted(offsets.len(), "byte"),
        offset_runs(&offsets)
    );
    Some(Damage::new(BYTE_UNREAD, first, message).garbling(first..last + 1).ending_at(first + 1))
}

/// A dump of 128 bytes with `01` at 0x7E, or one that stops after 100.
fn missing(dump: &Dump) -> Option<Damage> {
    let (declared, held) = (dump.declared_length(), dump.held_length());
    if held >= declared {
        return None;
    }
    let block = held / BLOCK_BYTES;
    Some(if held.is_multiple_of(BLOCK_BYTES) {
        let message = format!(
            "the EDID declares {declared} bytes and the dump holds {held}: it ends before block \
             {block}. The tool or an adapter may stop there; dump it again in full"
        );
        Damage::new(BLOCK_MISSING, EXTENSION_COUNT, message)
    } else {
        let message = format!(
            "the dump ends inside block {block}, after {held} of at least {declared} bytes. It \
             was cut short in reading or copying; dump it again in full"
        );
        Damage::new(BLOCK_MISSING, held, message).garbling(block * BLOCK_BYTES..declared)
    })
}
