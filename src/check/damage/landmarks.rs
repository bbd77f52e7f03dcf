//! What sound blocks have at known offsets, told from the bytes alone.
//!
//! The model cannot serve here: it takes every byte to be in its place.

use std::ops::Range;

use crate::edid::base::{DESCRIPTOR_BYTES, DESCRIPTORS};
use crate::edid::cta::{DATA_BLOCKS_START, TAG as CTA};
use crate::edid::displayid;
use crate::edid::extension::ExtensionTag;
use crate::edid::field::{Block, Named};
use crate::edid::framing::{BLOCK_BYTES, CHECKSUM, EXTENSION_COUNT, HEADER};

const DISPLAYID: u8 = 0x70;
const BLOCK_MAP: u8 = 0xF0;

pub(super) const MANUFACTURER: usize = 0x08;
pub(super) const VERSION: usize = 0x12;
/// The high bytes of the eight colour coordinates.
pub(super) const COLORS: usize = 0x1B;
pub(super) const LAST_DESCRIPTOR: usize = EXTENSION_COUNT - DESCRIPTOR_BYTES;
/// Hardly any display has more extensions.
const USUAL_EXTENSIONS: u8 = 3;

/// Where a CTA block says that its descriptors start.
pub(super) const CTA_DESCRIPTORS: usize = 2;

/// Bytes of a block that have a look of their own.
pub(super) struct Landmark {
    pub bytes: Range<usize>,
    pub looks_right: fn(&[u8]) -> bool,
    /// How much it proves: [`CLEAR`] or [`FAINT`].
    pub weight: isize,
}

/// A look that other bytes hardly ever have.
pub(super) const CLEAR: isize = 2;
/// A look that turns up by chance now and then.
pub(super) const FAINT: isize = 1;

fn landmark(start: usize, length: usize, looks_right: fn(&[u8]) -> bool) -> Landmark {
    Landmark { bytes: start..start + length, looks_right, weight: CLEAR }
}

fn faint(start: usize, length: usize, looks_right: fn(&[u8]) -> bool) -> Landmark {
    Landmark { weight: FAINT, ..landmark(start, length, looks_right) }
}

/// The landmarks of a block, in order. The last is the start of the next block.
pub(super) fn of_block(is_base: bool, block: &Block) -> Vec<Landmark> {
    let mut all = if is_base {
        vec![
            landmark(0, HEADER.len(), |bytes| bytes == HEADER),
            faint(VERSION, 3, is_version),
            landmark(COLORS, 8, is_colors),
        ]
    } else {
        vec![landmark(0, 3, starts_block)]
    };
    for start in descriptor_starts(is_base, block) {
        all.push(landmark(start, 10, |bytes| {
            starts_display_descriptor(bytes) || starts_timing(bytes)
        }));
        if !starts_display_descriptor(&block[start..]) {
            all.push(faint(start + DESCRIPTOR_BYTES - 3, 3, ends_timing));
        }
    }
    if is_base {
        all.push(landmark(LAST_DESCRIPTOR - 1, 6, starts_dell_features));
    }
    let checksum_at = |offset: usize| faint(offset - 4, 5, is_checksum_after_padding);
    all.extend(match block[0] {
        _ if is_base => {
            has_odd_count(block).then(|| faint(EXTENSION_COUNT - 1, 2, is_extension_count))
        }
        CTA | BLOCK_MAP => Some(checksum_at(CHECKSUM)),
        _ => section_checksum(block).map(checksum_at),
    });
    all.push(landmark(BLOCK_BYTES, 3, starts_block));
    all
}

/// Whether the extension count is more likely a byte of text that has moved there, such as `20`.
pub(super) fn has_odd_count(base: &Block) -> bool {
    base[EXTENSION_COUNT] > USUAL_EXTENSIONS
}

/// Whether none of the four descriptors is a display descriptor or the timing of any display.
pub(super) fn has_no_descriptor(base: &Block) -> bool {
    let is_descriptor = |bytes: &[u8]| bytes.starts_with(&[0, 0]) || starts_timing(bytes);
    !descriptor_starts(true, base).any(|start| is_descriptor(&base[start..start + 10]))
}

/// Where each 18-byte descriptor of a block starts.
pub(super) fn descriptor_starts(is_base: bool, block: &Block) -> impl Iterator<Item = usize> {
    // An impossible offset, as in `02 03 EA 22`, may have pushed the real one along.
    let moved = usize::from(!is_descriptor_offset(block[CTA_DESCRIPTORS]));
    let first = match usize::from(block[CTA_DESCRIPTORS + moved]) {
        _ if is_base => DESCRIPTORS,
        first @ DATA_BLOCKS_START.. if block[0] == CTA => first,
        _ => BLOCK_BYTES,
    };
    (first..=CHECKSUM - DESCRIPTOR_BYTES).step_by(DESCRIPTOR_BYTES)
}

/// Whether a CTA block can say that its descriptors start there. Zero says that it has none.
pub(super) fn is_descriptor_offset(offset: u8) -> bool {
    matches!(usize::from(offset), 0 | DATA_BLOCKS_START..=CHECKSUM)
}

/// The bytes of a CTA block between its last descriptor and its checksum, which should be zero.
pub(super) fn cta_padding(block: &Block) -> Option<Range<usize>> {
    /// Even the range limits have so many bytes that are not zero.
    const MIN_SET_BYTES: usize = 5;
    let is_descriptor = |start: &usize| {
        let bytes = &block[*start..][..DESCRIPTOR_BYTES];
        starts_display_descriptor(bytes)
            || bytes.iter().filter(|byte| **byte != 0).count() >= MIN_SET_BYTES
    };
    let first = usize::from(block[CTA_DESCRIPTORS]);
    let count = descriptor_starts(false, block).take_while(is_descriptor).count();
    (block[0] == CTA && (DATA_BLOCKS_START..CHECKSUM).contains(&first))
        .then(|| first + count * DESCRIPTOR_BYTES..CHECKSUM)
}

/// Where the section in a DisplayID block has a checksum of its own.
pub(super) fn section_checksum(block: &Block) -> Option<usize> {
    (block[0] == DISPLAYID).then(|| displayid::payload_end(block))
}

/// A manufacturer's tag does not count: FF is what a failed read gives.
pub(super) fn is_extension_tag(byte: u8) -> bool {
    use ExtensionTag::{Manufacturer, Other, Unused};
    !matches!(ExtensionTag::from_code(byte), Unused | Manufacturer | Other(_))
}

/// `02 03 1D` starts CTA-861, `70 12 79` DisplayID, `F0 02` a block map and `00 FF FF` a repeat.
fn starts_block(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [CTA, 1..=3, 4..=0x7F]
            | [DISPLAYID, 0x11..=0x13 | 0x20, ..0x7A]
            | [BLOCK_MAP, CTA, _]
            | [0x00, 0xFF, 0xFF]
    )
}

/// The version, the revision and an input byte, which is hardly ever a small number.
/// `01 04 95` is EDID 1.4 with a digital input.
fn is_version(bytes: &[u8]) -> bool {
    matches!(bytes, [1, 0..=4, 5..=0xFF])
}

/// Red, green, blue and white, each roughly where its name says.
/// sRGB is `A3 54 4C 99 26 0F 50 54`.
fn is_colors(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [
            0x80..0xC0,
            0x40..0x68,
            0x20..0x68,
            0x80..0xD0,
            0x18..0x38,
            ..0x38,
            0x40..0x60,
            0x40..0x60
        ]
    )
}

/// `00 00 00 FC 00` starts a name.
fn starts_display_descriptor(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0, 0, 0, 0x02 | 0x0F | 0x10 | 0xF7..=0xFF, 0, ..] | [0, 0, 0, 0xFD, ..=0x0F, ..]
    )
}

/// Its tag is zero, so it is known by the part number that ends just before it.
/// That looks like `0A 00 00 00 00 00`.
fn starts_dell_features(bytes: &[u8]) -> bool {
    matches!(bytes, [b'\n' | b' '..=b'Z', 0, 0, 0, 0, 0])
}

/// Whether the clock, the size and the porches are those of some display.
/// `02 3A 80 18 71 38 2D 40 58 2C` is 1920x1080 at 60 Hz.
fn starts_timing(bytes: &[u8]) -> bool {
    let &[clock_low, clock_high, h, h_blank, h_high, v, v_blank, v_high, front, sync] = bytes
    else {
        return false;
    };
    let joined = |low: u8, high: u8| u32::from(u16::from_le_bytes([low, high]));
    let (h, h_blank) = (joined(h, h_high >> 4), joined(h_blank, h_high & 0x0F));
    let (v, v_blank) = (joined(v, v_high >> 4), joined(v_blank, v_high & 0x0F));
    let refresh_hz =
        joined(clock_low, clock_high) * 10_000 / ((h + h_blank) * (v + v_blank)).max(1);
    let has_room = u32::from(front) + u32::from(sync) <= h_blank && h_blank < h && v_blank < 256;
    h.min(v) >= 200 && (h | v).is_multiple_of(2) && has_room && (23..=250).contains(&refresh_hz)
}

/// No borders, and digital separate sync without stereo.
/// That is mostly `00 00 18` or `00 00 1E`.
fn ends_timing(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 0, 0x18..=0x1F | 0x98..=0x9F])
}

/// The end of a text or a timing, and then a small number.
/// `20 01` is a space and one extension.
fn is_extension_count(bytes: &[u8]) -> bool {
    matches!(bytes, [last, ..=USUAL_EXTENSIONS] if *last > USUAL_EXTENSIONS)
}

/// FF is left out because it is what follows the EDID in an EEPROM.
/// A CTA-861 block mostly ends like `00 00 00 00 5C`.
fn is_checksum_after_padding(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 0, 0, 0, 0x01..=0xFE])
}
