//! Base64, alone or inside a property list, JSON, YAML or a mail.

use base64::Engine;
use base64::alphabet::STANDARD;
use base64::engine::{GeneralPurpose, GeneralPurposeConfig};

use memchr::memmem;

use super::passage::{Passage, Spelling};
use crate::edid::framing::BLOCK_BYTES;

/// How the header starts.
const HEADER_START: &[u8] = b"AP//";
/// Any other shorter word is taken for a word.
const MIN_LINE_DIGITS: usize = 32;
const MAX_PREFIX_BYTES: usize = 200;

/// Every run of base64 in `text` that could be an EDID or one of its blocks.
/// A base block starts `AP///////wA`.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let (text, mut passages, mut at) = (text.as_bytes(), Vec::new(), 0);
    let mut headers = memmem::find_iter(text, HEADER_START).peekable();
    loop {
        while headers.next_if(|header| *header < at).is_some() {}
        let header = headers.peek().copied();
        // A header may be in the middle of a long word, which then starts before it.
        let reach = header.map_or(text.len(), |header| text.len().min(header + MIN_LINE_DIGITS));
        let Some(start) = long_word(&text[..reach], at).or(header) else { return passages };
        // An escape such as `\n` ends in a letter, which is no part of the next word.
        at = start + usize::from(text[..start].ends_with(b"\\") && text[start] != b'/');
        let (digits, end) = gather(text, at);
        // A read of all 00 is `AAAA`, and only its padding tells it from hex.
        let is_hex = text.get(end) != Some(&b'=')
            && digits.iter().all(|digit| digit.is_ascii_hexdigit() || *digit == b'-');
        if let Some(bytes) = decode(&digits).filter(|_| !is_hex) {
            passages.extend(Passage::of_bytes(Spelling::Base64, "base64", at..end, &bytes));
        }
        at = end.max(start + 1);
    }
}

/// Where the first word of `MIN_LINE_DIGITS` starts, from `at` on. Each stretch is tested from its
/// end, so that most of a log is never looked at.
fn long_word(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let stretch = text.get(at..)?.get(..MIN_LINE_DIGITS)?;
        match (0..stretch.len()).rfind(|index| !is_digit(text, at + index)) {
            Some(index) => at += index + 1,
            None => return Some(at),
        }
    }
}

/// Whether the byte at `at` is a digit of either alphabet, or starts JSON's `\/`.
fn is_digit(text: &[u8], at: usize) -> bool {
    match text[at] {
        b'\\' => text.get(at + 1) == Some(&b'/'),
        digit => digit.is_ascii_alphanumeric() || matches!(digit, b'+' | b'/' | b'-' | b'_'),
    }
}

/// How many bytes at the start of `text` are digits.
fn word_length(text: &[u8]) -> usize {
    (0..text.len()).take_while(|at| is_digit(text, *at)).count()
}

/// The digits from `at` on, over as many lines as they are wrapped to, and where they end.
fn gather(text: &[u8], mut at: usize) -> (Vec<u8>, usize) {
    let reach = &text[at.saturating_sub(MAX_PREFIX_BYTES)..at];
    let prefix = reach.rsplit(|byte| *byte == b'\n').next().unwrap_or_default();
    let (mut digits, mut previous_length) = (Vec::new(), 0);
    loop {
        let word = &text[at..at + word_length(&text[at..])];
        digits.extend(word.iter().filter_map(|digit| match digit {
            b'\\' => None,
            b'-' => Some(b'+'),
            b'_' => Some(b'/'),
            digit => Some(*digit),
        }));
        at += word.len();
        let length = word.iter().filter(|digit| **digit != b'\\').count();
        let next = next_word(text, at, prefix).filter(|_| length >= previous_length);
        // Without padding, nothing else tells the last line from a word that follows it.
        let is_whole = (digits.len() * 3 / 4).is_multiple_of(BLOCK_BYTES);
        match next {
            Some(next) if !is_whole || is_same_dump(&text[next..], length) => at = next,
            _ => return (digits, at),
        }
        previous_length = length;
    }
}

/// Whether the word on the next line goes on with a dump whose lines are `line_length` long.
fn is_same_dump(next: &[u8], line_length: usize) -> bool {
    word_length(next) == line_length && line_length < BLOCK_BYTES && !next.starts_with(HEADER_START)
}

/// Where the next word starts, if only a line break, indentation, the marks of a comment or a
/// string, and the `prefix` of the first line come before it.
fn next_word(text: &[u8], mut at: usize, prefix: &[u8]) -> Option<usize> {
    let mut line_breaks = 0;
    loop {
        match &text[at..] {
            [b'\\', b'n' | b'r' | b't', ..] => at += 1,
            [b'\n', line @ ..] => {
                line_breaks += 1;
                at += if line.starts_with(prefix) { prefix.len() } else { 0 };
            }
            [b'/', b'/', b' ', ..] => at += 1,
            [b' ' | b'\t' | b'*' | b'#' | b'"' | b'\'', ..] | [b'\\', b'\n', ..] => {}
            rest => return (line_breaks <= 1 && word_length(rest) > 0).then_some(at),
        }
        at += 1;
    }
}

fn decode(digits: &[u8]) -> Option<Vec<u8>> {
    let config = GeneralPurposeConfig::new()
        .with_decode_padding_mode(base64::engine::DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    // One digit alone holds less than a byte.
    let whole = &digits[..digits.len() - usize::from(digits.len() % 4 == 1)];
    GeneralPurpose::new(&STANDARD, config).decode(whole).ok()
}
