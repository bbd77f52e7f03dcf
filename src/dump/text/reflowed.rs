//! Hex whose rows a terminal, a mail program or a PDF has broken anywhere, even inside a byte.

use std::ops::Range;

use memchr::memmem;

use super::passage::{Passage, Spelling};
use crate::dump::FindError;
use crate::edid::framing::{BLOCK_BYTES, HEADER, declared_length};
use crate::text::line_at;

/// How the header starts, in each spelling.
const STARTS: [&str; 6] = ["00ffff", "00FFFF", "00 ff ff", "00 FF FF", "00,ff,ff", "00,FF,FF"];
/// A time, a count or a serial number has no more digits.
const MAX_FIELD_DIGITS: usize = 16;

/// Every sound EDID in `text` whose digits follow one another. With no rows to go by, only the
/// checksums can show that the digits were paired rightly.
/// So `00ffffffffffff0006a` may end one line, and `f5c23` start the next.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let sound = |(span, digits): (Range<usize>, Vec<u8>)| {
        let mut bytes = hex::decode(&digits[..digits.len() & !1]).ok()?;
        bytes.truncate(declared_length(&bytes));
        if borrows_digits(&text.as_bytes()[span.start..], 2 * bytes.len(), digits.len()) {
            return None;
        }
        Passage::of_bytes(Spelling::Reflowed, "hex", span, &bytes)
            .filter(|passage| passage.likeness.sound_blocks * BLOCK_BYTES == bytes.len())
    };
    stretches(text).filter_map(sound).collect()
}

/// Whether the last of the `needed` digits that `text` starts with may belong to what follows a
/// dump that is too short, as the `2` of `2026-12-24` may. One time in 16, the checksum would fit.
/// The stretch has `held` digits in all.
fn borrows_digits(text: &[u8], needed: usize, held: usize) -> bool {
    let unbroken = text.iter().take(needed).take_while(|it| it.is_ascii_hexdigit()).count();
    if (1..=MAX_FIELD_DIGITS).contains(&(needed - unbroken)) {
        return true;
    }
    let is_padded = held >= needed + BLOCK_BYTES;
    let digits = text.iter().zip(1..).filter(|(byte, _)| byte.is_ascii_hexdigit());
    let (own, rest) = text.split_at(digits.take(needed).last().map_or(0, |(_, end)| end));
    let last_line = own.iter().rev().take_while(|byte| **byte != b'\n');
    let is_scrap = last_line.filter(|byte| byte.is_ascii_hexdigit()).count() <= MAX_FIELD_DIGITS;
    // A few digits must be alone on their line, and more must at least end their word.
    let mut after =
        rest.iter().take_while(|byte| **byte != b'\n').take(if is_scrap { usize::MAX } else { 1 });
    !is_padded && after.any(u8::is_ascii_alphanumeric)
}

/// The first word of a dump that has lost or gained a digit, so that its bytes cannot be told.
/// `00ffffffffffff0006af5c2` has 23.
pub(super) fn odd_word(text: &str, within: Range<usize>) -> Option<FindError> {
    let (span, _) = stretches(text.get(within.clone())?).next()?;
    let start = within.start + span.start;
    let mut at = start;
    for word in
        text[start..within.start + span.end].split_inclusive(|mark: char| !mark.is_ascii_hexdigit())
    {
        let digits = word.bytes().filter(u8::is_ascii_hexdigit).count();
        if digits % 2 == 1 && digits > 2 * HEADER.len() {
            return Some(FindError::OddDigits { line: line_at(text, at) });
        }
        at += word.len();
    }
    None
}

/// Each stretch of hex digits and spacing from one header to the next, and its digits.
fn stretches(text: &str) -> impl Iterator<Item = (Range<usize>, Vec<u8>)> {
    let text = text.as_bytes();
    let is_digit = |byte: &&u8| byte.is_ascii_hexdigit();
    let stretch = move |span: Range<usize>| {
        text[span].iter().take_while(move |byte| is_digit(byte) || b" \t\n,=\\".contains(byte))
    };
    let has_header = |start: &usize| {
        let span = *start..text.len().min(start + 4 * HEADER.len());
        let digits = stretch(span).filter(is_digit).map(u8::to_ascii_lowercase);
        digits.take(2 * HEADER.len()).eq(hex::encode(HEADER).bytes())
    };
    let mut starts: Vec<_> =
        STARTS.iter().flat_map(|start| memmem::find_iter(text, start)).filter(has_header).collect();
    starts.sort_unstable();
    (0..starts.len()).map(move |index| {
        let span = starts[index]..starts.get(index + 1).copied().unwrap_or(text.len());
        let digits = stretch(span.clone()).filter(is_digit).copied().collect();
        (span.start..span.start + stretch(span).count(), digits)
    })
}
