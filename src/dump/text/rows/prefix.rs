//! What stands before the data of a row.

use std::hash::{DefaultHasher, Hasher};

use super::line::words;

/// What Linux says of each block, in the prefix of its rows.
const KERNEL_VERDICTS: [&[u8]; 2] = [b"GOOD", b"ZERO"];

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
        let (mut shape, mut unit, mut has_words) =
            (DefaultHasher::new(), DefaultHasher::new(), false);
        for word in words(text).map(|span| &text[span]) {
            if is_fixed(word) {
                shape.write(word);
                has_words = true;
            } else if word[0].is_ascii_alphabetic()
                && !word.iter().all(u8::is_ascii_hexdigit)
                && !KERNEL_VERDICTS.contains(&word)
            {
                unit.write(word);
            }
        }
        text.iter().filter(|byte| b"/*=.".contains(byte)).for_each(|mark| shape.write_u8(*mark));
        let text = text.trim_ascii();
        Self {
            shape: shape.finish(),
            unit: unit.finish(),
            has_words,
            is_field_name: text.ends_with(b":"),
            is_comment: matches!(text, b"*" | b"//"),
        }
    }
}

/// Whether `word` would be the same in the next row, unlike a time, an offset or a count.
pub(super) fn is_fixed(word: &[u8]) -> bool {
    !word.iter().any(u8::is_ascii_digit)
        && !word.iter().all(u8::is_ascii_hexdigit)
        && !KERNEL_VERDICTS.contains(&word)
}
