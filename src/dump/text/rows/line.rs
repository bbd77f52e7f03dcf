//! A line of text as the numbers in it and what separates them.

use std::ops::Range;

use memchr::memchr_iter;

use super::word::{Word, words};

/// What stands for a digit that could not be read.
const UNREAD_DIGITS: &[u8] = b"?Xx";
/// What programming languages write after a byte.
const TYPE_SUFFIXES: [&[u8]; 3] = [b"u8", b"U", b"u"];

pub(super) struct Line<'a> {
    /// Where it starts in the file's text.
    pub start: usize,
    pub text: &'a [u8],
    pub numbers: &'a [Number],
}

/// The longest list of numbers in a line, whatever their notation.
#[derive(Clone, Copy, Default)]
pub(super) struct LongestList {
    pub numbers: usize,
    /// How many numbers say that they are hex.
    pub marked: usize,
    pub digits: usize,
}

/// A word that could be a number in some notation.
pub(super) struct Number {
    pub span: Range<usize>,
    /// Where it is without `0x` and the like.
    pub digits: Range<usize>,
    /// Whether it says that it is hex, as `0xFF` and `FFh` do.
    pub is_marked: bool,
    /// What parts it from the number before, unless that is more than a list has between items.
    pub separator: Option<u8>,
}

impl Line<'_> {
    pub fn digits(&self, number: &Number) -> &[u8] {
        &self.text[number.digits.clone()]
    }

    pub fn longest_list(&self) -> LongestList {
        let lists = self.numbers.chunk_by(|_, next| next.separator.is_some());
        lists.fold(LongestList::default(), |longest, list| LongestList {
            numbers: longest.numbers.max(list.len()),
            marked: longest.marked.max(list.iter().filter(|number| number.is_marked).count()),
            digits: longest.digits.max(list.iter().map(|number| number.digits.len()).sum()),
        })
    }

    /// The value of the number with this index, read as hex.
    pub fn hex_value(&self, index: usize) -> Option<u64> {
        value(self.digits(self.numbers.get(index)?), 16)
    }

    /// Whether nothing but punctuation follows position `at`.
    pub fn ends_at(&self, at: usize) -> bool {
        !self.text[at..].iter().any(u8::is_ascii_alphanumeric)
    }

    /// Whether it is the lone `*` that hexdump and od put for repeated rows. After a log's prefix
    /// it must be shorter than the data of a row, whose column of text may end in a star too.
    /// So `[  2.1] *` is one, and `00 2a  .*` is not.
    pub fn is_star(&self, row_length: usize) -> bool {
        matches!(self.text.trim_ascii_end(), [b'*'] | [.., b' ' | b'\t', b'*'])
            && (self.ends_at(0) || self.text.len() < row_length)
    }

    /// The offset that ends a dump, if that is all that the line holds. See `is_star`.
    pub fn lone_offset(&self, row_length: usize) -> Option<u64> {
        let last = self.numbers.last().filter(|last| last.separator.is_none())?;
        let is_alone = self.numbers.len() == 1 || self.text.len() < row_length;
        value(self.digits(last), 16).filter(|_| is_alone && self.ends_at(last.span.end))
    }

    /// Whether it is the ` *` that leaves a line of a block comment empty.
    pub fn is_empty_comment(&self) -> bool {
        self.text.trim_ascii() == b"*"
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.text.trim_ascii_start(), [b'/', b'/' | b'*', ..] | [b'#' | b';' | b'*', ..])
    }

    /// The count in syslog's "message repeated 3 times".
    pub fn syslog_repeats(&self) -> Option<u64> {
        let counts = |number: &&Number| {
            self.text[number.span.end..].starts_with(b" time")
                && self.text[..number.span.start].ends_with(b"message repeated ")
        };
        value(self.digits(self.numbers.iter().find(counts)?), 10)
    }
}

pub(super) fn value(digits: &[u8], radix: u32) -> Option<u64> {
    digits.iter().try_fold(0, |value: u64, digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(*digit).to_digit(radix)?.into())
    })
}

pub(super) fn is_unread(digits: &[u8]) -> bool {
    digits.iter().any(|digit| UNREAD_DIGITS.contains(digit))
}

/// Replaces the content of `numbers` with those of `text`.
pub(super) fn find_numbers(text: &[u8], numbers: &mut Vec<Number>) {
    numbers.clear();
    let mut add = |span: Range<usize>, (digits, is_marked): (Range<usize>, bool)| {
        let gap = numbers.last().map(|before| &text[before.span.end..span.start]);
        let digits = span.start + digits.start..span.start + digits.end;
        numbers.push(Number { span, digits, is_marked, separator: gap.and_then(separator) });
    };
    for word in words(text).filter(Word::could_be_number) {
        let (is_hex, span) = (word.is_hex(), word.span);
        let word = &text[span.clone()];
        if is_hex {
            add(span, (0..word.len(), false));
        } else if let Some(digits) = digits_of(word) {
            add(span, digits);
        } else if word.starts_with(b"0x") {
            // `0x000xff` is two numbers with nothing between them.
            let mut start = span.start;
            for end in memchr_iter(b'x', word).skip(1).map(|x| span.start + x - 1).chain([span.end])
            {
                let Some(digits) = digits_of(&text[start..end]) else { break };
                add(start..end, digits);
                start = end;
            }
        }
    }
}

/// Where the digits of `word` are, and whether it is marked as hex: `ff`, `0xffU`, `0FFh`, `XX`.
fn digits_of(word: &[u8]) -> Option<(Range<usize>, bool)> {
    let untyped = TYPE_SUFFIXES.iter().find_map(|suffix| word.strip_suffix(*suffix));
    let word = untyped.unwrap_or(word);
    let (range, is_marked) = match word {
        [b'0', b'x' | b'X', _, ..] => (2..word.len(), true),
        // An assembler wants a zero before a letter: 0FFh.
        [b'0', _, _, b'h' | b'H'] => (1..3, true),
        [_, .., b'h' | b'H'] => (0..word.len() - 1, true),
        _ => (0..word.len(), false),
    };
    let digits = &word[range.clone()];
    let is_hex = |digits: &[u8]| digits.iter().all(u8::is_ascii_hexdigit);
    let is_byte =
        |pair: &[u8]| is_hex(pair) || matches!(pair, b"XX" | b"xx" | [b'?', _] | [_, b'?']);
    (!digits.is_empty() && (is_hex(digits) || digits.chunks(2).all(is_byte)))
        .then_some((range, is_marked))
}

/// The mark between two items of a list, or a space if there is none. A dash counts as a space,
/// since tools put one in the middle of a row.
/// `, ` and `}, {` both give a comma, and the `=` of `a = 1` gives none.
fn separator(gap: &[u8]) -> Option<u8> {
    let (mut mark, mut closes, mut opens) = (b' ', false, false);
    for byte in gap {
        match byte {
            b' ' | b'\t' | b'-' | b'"' | b'\'' | b'`' | b'$' | b'#' | b'%' | 0x80.. => {}
            b',' | b';' | b':' | b'|' if mark == b' ' => mark = *byte,
            b']' | b'}' | b'>' | b')' => closes = true,
            b'[' | b'{' | b'<' | b'(' if closes => opens = true,
            _ => return None,
        }
    }
    (closes == opens).then_some(mark)
}
