//! What stands before the data of a row.

use super::word::words;

/// What Linux says of each block, in the prefix of its rows.
pub(super) const KERNEL_VERDICTS: [&[u8]; 2] = [b"GOOD", b"ZERO"];

#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    /// A hash of what stays the same from row to row: not times, offsets or indentation.
    pub shape: u64,
    /// A hash of what may tell one unit of a lot from the next, such as `SN0412`.
    pub unit: u64,
    pub has_words: bool,
    /// Whether it ends in a colon.
    pub is_field_name: bool,
    /// Whether it is the `*` down the side of a block comment, or `//`.
    pub is_comment: bool,
}

impl Prefix {
    /// `[ 2.104] drm: 0010:` and `[ 2.105] drm: 0020:` have one shape, and `[ 2.105] usb:` another.
    pub fn new(text: &[u8]) -> Self {
        let text = text.trim_ascii();
        let (is_field_name, is_comment) = (text.ends_with(b":"), matches!(text, b"*" | b"//"));
        let mut prefix = Self { is_field_name, is_comment, ..Self::default() };
        for word in words(text).filter(|word| !KERNEL_VERDICTS.contains(&&text[word.span.clone()]))
        {
            if word.is_plain() {
                prefix.shape = text[word.span].iter().fold(prefix.shape, hashed);
                prefix.has_words = true;
            } else if !word.is_hex() && text[word.span.start].is_ascii_alphabetic() {
                prefix.unit = text[word.span].iter().fold(prefix.unit, hashed);
            }
        }
        let marks = text.iter().filter(|byte| matches!(byte, b'/' | b'*' | b'=' | b'.'));
        Self { shape: marks.fold(prefix.shape, hashed), ..prefix }
    }
}

/// One step of FNV-1a. The standard hasher is too slow for every line of a log.
fn hashed(hash: u64, byte: &u8) -> u64 {
    const PRIME: u64 = 0x100_0000_01B3;
    (hash ^ u64::from(*byte)).wrapping_mul(PRIME)
}
