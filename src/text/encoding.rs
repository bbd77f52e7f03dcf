//! From the bytes of a text file to text, however it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell its encoding.
const SAMPLE_BYTES: usize = 512;

const UTF_32LE_MARK: [u8; 4] = [0xFF, 0xFE, 0, 0];
const UTF_32BE_MARK: [u8; 4] = [0, 0, 0xFE, 0xFF];

/// Whether the start of `content` has as few control characters as text has.
pub(crate) fn looks_like_text(content: &[u8]) -> bool {
    /// About one byte in ten of compressed data or machine code is a control character.
    const MIN_CHARACTERS_A_CONTROL: usize = 25;
    let sample = characters(&content[..content.len().min(SAMPLE_BYTES)]);
    // Zeros do not count: a log that was open during a crash has runs of them.
    let controls = sample.bytes().filter(|byte| matches!(byte, 0x01..=0x06 | 0x0E..=0x1A)).count();
    controls * MIN_CHARACTERS_A_CONTROL <= sample.len()
}

/// The text of `content`, with no byte order mark and every line ending in `\n`. What is not
/// Unicode is taken as Shift JIS or Windows-1252: hex digits and keys are the same in every legacy code page.
pub(crate) fn decode_text(content: &[u8]) -> Cow<'_, str> {
    let text = characters(content);
    if !text.contains('\r') {
        return text;
    }
    let mut unified = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        // A terminal capture of CR LF text ends its lines in CR CR LF.
        let ended = line.strip_suffix('\n').map(|line| line.trim_end_matches('\r'));
        unified.push_str(&ended.unwrap_or(line).replace('\r', "\n"));
        unified.extend(ended.map(|_| '\n'));
    }
    unified.into()
}

/// The name of the code page of `content`, if it is in one, which `decode_text` can only guess at.
pub(crate) fn legacy_encoding(content: &[u8]) -> Option<&'static str> {
    let is_marked = Encoding::for_bom(content).is_some() || content.starts_with(&UTF_32BE_MARK);
    let guess = Some(unmarked_encoding(content)).filter(|_| !is_marked)?;
    [(WINDOWS_1252, "Windows-1252"), (SHIFT_JIS, "Shift JIS")]
        .into_iter()
        .find(|(known, _)| *known == guess)
        .map(|(_, name)| name)
}

fn characters(content: &[u8]) -> Cow<'_, str> {
    let utf_32 = |units: &[u8], number: fn([u8; 4]) -> u32| {
        let character = |unit: &[u8; 4]| char::from_u32(number(*unit));
        units.as_chunks().0.iter().map(|unit| character(unit).unwrap_or('\u{FFFD}')).collect()
    };
    match content.split_first_chunk() {
        Some((&UTF_32LE_MARK, units)) => utf_32(units, u32::from_le_bytes),
        Some((&UTF_32BE_MARK, units)) => utf_32(units, u32::from_be_bytes),
        // `decode` obeys a byte order mark before the encoding that it is given.
        _ => unmarked_encoding(content).decode(content).0,
    }
}

fn unmarked_encoding(content: &[u8]) -> &'static Encoding {
    let units = content[..content.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    let is_mostly = |is_ascii: fn(&&[u8; 2]) -> bool| {
        units.iter().filter(is_ascii).count() * 4 > units.len() * 3
    };
    if is_mostly(|unit| matches!(unit, [b'\t'..=b'~', 0])) {
        UTF_16LE
    } else if is_mostly(|unit| matches!(unit, [0, b'\t'..=b'~'])) {
        UTF_16BE
    } else if str::from_utf8(content).is_ok() {
        UTF_8
    } else if is_shift_jis(content) {
        SHIFT_JIS
    } else {
        WINDOWS_1252
    }
}

/// Kana, signs such as ± and many kanji start with a byte that Western text hardly has.
fn is_shift_jis(content: &[u8]) -> bool {
    content.iter().any(|byte| matches!(byte, 0x81..=0x83 | 0x88..=0x90 | 0x98 | 0x9D))
        && SHIFT_JIS.decode_without_bom_handling_and_without_replacement(content).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let (text, marked) = ("± 5 µs – T1\n", "\u{FEFF}± 5 µs – T1\n");
        let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        for content in [
            marked.into(),
            utf_16(marked, u16::to_le_bytes),
            utf_16(marked, u16::to_be_bytes),
            marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
            b"\xB1 5 \xB5s \x96 T1\n".to_vec(),
        ] {
            assert_eq!(decode_text(&content), text);
        }
        assert_eq!(decode_text(b"\x95\x5C 3.3\x81\x7D0.3"), "表 3.3±0.3");
        assert_eq!(decode_text(&utf_16("00 ff", u16::to_le_bytes)), "00 ff");
        assert_eq!(decode_text(&utf_16("00 ff", u16::to_be_bytes)), "00 ff");
    }

    #[test]
    fn every_line_end_becomes_a_line_feed() {
        assert_eq!(decode_text(b"a\r\nb\rc\r\r\nd\n\re"), "a\nb\nc\nd\n\ne");
    }
}
