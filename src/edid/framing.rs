//! What is true of an EDID's bytes before any field is read: blocks, header and checksums.

/// The size of an EDID block.
pub(crate) const BLOCK_BYTES: usize = 128;

/// The base block and 255 extensions.
pub(crate) const MAX_BLOCKS: usize = 256;

/// The size of an EDID with all the extensions that it can declare.
pub(crate) const MAX_EDID_BYTES: usize = MAX_BLOCKS * BLOCK_BYTES;

/// How every EDID starts.
pub(crate) const HEADER: [u8; 8] = [0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00];

/// Where the base block counts its extensions.
pub(crate) const EXTENSION_COUNT: usize = 0x7E;

/// Where each block has its checksum.
pub(crate) const CHECKSUM: usize = BLOCK_BYTES - 1;

/// The first byte of a CTA-861 extension.
pub(crate) const CTA_TAG: u8 = 0x02;

/// The byte that brings the sum of `bytes` to zero.
pub(crate) fn checksum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum: u8, byte| sum.wrapping_sub(*byte))
}

/// The length that the base block declares, unless HDMI's override (HF-EEODB) replaces it.
pub(crate) fn declared_length(image: &[u8]) -> usize {
    let in_base = image.get(EXTENSION_COUNT).copied().unwrap_or(0);
    // The override is the first data block of the first extension: 02 03 .. .. E2 78 COUNT.
    let extensions = match image.get(BLOCK_BYTES..BLOCK_BYTES + 7) {
        Some(&[CTA_TAG, 3..=0xFF, _, _, 0xE2..=0xFF, 0x78, count]) if in_base > 0 && count > 0 => {
            count
        }
        _ => in_base,
    };
    (usize::from(extensions) + 1) * BLOCK_BYTES
}
