//! The words of a line, and what kinds of character each has.

use std::ops::Range;

const DIGIT: u8 = 1;
const HEX_LETTER: u8 = 2;
/// As in `0xffU`, `0FFh` and `??`.
const NUMBER_MARK: u8 = 4;
const OTHER_LETTER: u8 = 8;

/// The kind of each character. A table, since every character of a log is looked up.
const KINDS: [u8; 256] = {
    let (mut kinds, mut byte) = ([0; 256], 0u8);
    while byte.is_ascii() {
        kinds[byte as usize] = match byte.to_ascii_lowercase() {
            b'0'..=b'9' => DIGIT,
            b'a'..=b'f' => HEX_LETTER,
            b'x' | b'h' | b'u' | b'?' => NUMBER_MARK,
            b'g'..=b'z' => OTHER_LETTER,
            _ => 0,
        };
        byte += 1;
    }
    kinds
};

pub(super) struct Word {
    pub span: Range<usize>,
    kinds: u8,
}

impl Word {
    pub fn is_hex(&self) -> bool {
        self.kinds & !(DIGIT | HEX_LETTER) == 0
    }

    pub fn could_be_number(&self) -> bool {
        self.kinds & OTHER_LETTER == 0
    }

    /// Whether it would be the same in the next row, unlike a time, an offset or a count.
    pub fn is_plain(&self) -> bool {
        self.kinds & DIGIT == 0 && !self.is_hex()
    }
}

pub(super) fn words(text: &[u8]) -> impl Iterator<Item = Word> {
    let kind = |byte: &u8| KINDS[usize::from(*byte)];
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(|byte| kind(byte) != 0)?;
        let word = text[start..].iter().map(kind).take_while(|kind| *kind != 0);
        let (length, kinds) = word.fold((0, 0), |(length, all), kind| (length + 1, all | kind));
        end = start + length;
        Some(Word { span: start..end, kinds })
    })
}
