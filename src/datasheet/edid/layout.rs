//! Which columns an EDID table has, learnt from the rows of FF that every EDID starts with.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::datasheet::words::{Line, Word};

/// Fewer rows of FF than this do not show a layout.
pub(super) const MIN_HEADER_ROWS: usize = 2;

/// A converter may merge this many rows into one.
pub(super) const MAX_MERGED_ROWS: usize = 3;

/// An address has no more characters than `0x0000`.
const MAX_ADDRESS_LENGTH: usize = 6;

/// Where an EDID's header has FF.
const FF_ADDRESSES: RangeInclusive<u16> = 1..=6;

const NIBBLE_DIGITS: usize = 4;
pub(super) const BYTE_DIGITS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Radix {
    Hex,
    Binary,
    Decimal,
}

impl Radix {
    pub const ALL: [Self; 3] = [Self::Hex, Self::Binary, Self::Decimal];

    /// The digits of `word`, if it is a number in this radix.
    pub fn digits(self, word: &str) -> Option<&str> {
        let word = word.trim_matches(['"', '\'']).trim_end_matches(':');
        let (prefixes, suffixes): (&[&str], &[char]) = match self {
            Self::Hex => (&["0x", "0X"], &['h', 'H']),
            Self::Binary => (&["0b", "0B"], &['b', 'B']),
            Self::Decimal => (&["#"], &['.']),
        };
        let unprefixed = prefixes.iter().find_map(|prefix| word.strip_prefix(prefix));
        let digits = unprefixed.or_else(|| word.strip_suffix(suffixes)).unwrap_or(word);
        let is_number =
            !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(self.base()));
        is_number.then_some(digits)
    }

    pub fn number(self, word: &str) -> Option<u16> {
        u16::from_str_radix(self.digits(word)?, self.base()).ok()
    }

    pub fn byte(self, word: &str) -> Option<u8> {
        self.number(word)?.try_into().ok()
    }

    fn base(self) -> u32 {
        match self {
            Self::Hex => 16,
            Self::Binary => 2,
            Self::Decimal => 10,
        }
    }

    pub fn spell(self, byte: u8) -> String {
        match self {
            Self::Hex => format!("hex {byte:02X}"),
            Self::Binary => format!("binary {byte:08b}"),
            Self::Decimal => format!("decimal {byte}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Layout {
    /// The columns that give the value, from left to right.
    pub values: Vec<Radix>,
    /// Whether the address is given twice, in decimal and in hex.
    pub has_address_pair: bool,
}

impl Layout {
    /// The layout of most rows of FF. Rows that have lost a column count for less.
    pub fn learn(lines: &[Line]) -> Option<Self> {
        let mut rows = BTreeMap::<_, usize>::new();
        for layout in lines.iter().filter_map(Self::of_row) {
            *rows.entry(layout).or_default() += 1;
        }
        let layouts = rows.into_iter().filter(|(_, rows)| *rows >= MIN_HEADER_ROWS);
        let weight = |(layout, rows): &(Self, usize)| (layout.values.len(), *rows);
        layouts.max_by_key(weight).map(|(layout, _)| layout)
    }

    fn of_row(line: &Line) -> Option<Self> {
        let radix = |word: &Word| Radix::ALL.into_iter().find(|r| r.byte(&word.text) == Some(0xFF));
        let hex = line.words.iter().rposition(|word| Radix::Hex.byte(&word.text) == Some(0xFF))?;
        let before = line.words[..hex].iter().rev().map_while(radix).count();
        let (left, right) = line.words.split_at(hex - before);
        let mut values: Vec<_> = right.iter().map_while(radix).collect();
        let hex_words = values.iter().filter(|radix| **radix == Radix::Hex).count();
        // A column of input values may repeat the decimal one, but a run of FF is a dump.
        values.dedup();
        (hex_words <= MAX_MERGED_ROWS && values.len() <= Radix::ALL.len()).then(|| Self {
            values,
            has_address_pair: address_pair(left)
                .is_some_and(|(_, address)| FF_ADDRESSES.contains(&address)),
        })
    }
}

/// The first two neighbours that spell one number in decimal and in hex, as `26 1A`. Gives the
/// index of the word after them, and the number.
pub(super) fn address_pair(words: &[Word]) -> Option<(usize, u16)> {
    let same = |decimal: &Word, hex: &Word| {
        let is_short = decimal.text.len().max(hex.text.len()) <= MAX_ADDRESS_LENGTH;
        Radix::Decimal
            .number(&decimal.text)
            .filter(|n| is_short && Radix::Hex.number(&hex.text) == Some(*n))
    };
    words.windows(2).zip(2..).find_map(|(pair, end)| {
        Some((end, same(&pair[0], &pair[1]).or_else(|| same(&pair[1], &pair[0]))?))
    })
}

/// Rejoins bytes that are printed by the nibble, as in `F F 1111 1111`.
pub(super) fn join_nibbles(line: &mut Line) {
    let has_digits = |word: &Word, radix: Radix, count| {
        word.text.len() == count && radix.digits(&word.text) == Some(&word.text)
    };
    let join_last = |words: &mut Vec<Word>, radix, count| {
        let [.., high, low] = &mut words[..] else { return false };
        let are_nibbles = has_digits(high, radix, count) && has_digits(low, radix, count);
        if are_nibbles {
            high.text += &low.text;
            high.span.right = low.span.right;
            words.pop();
        }
        are_nibbles
    };
    let mut words = Vec::with_capacity(line.words.len());
    for word in line.words.drain(..) {
        words.push(word);
        if join_last(&mut words, Radix::Binary, NIBBLE_DIGITS) {
            let binary = words.pop();
            join_last(&mut words, Radix::Hex, 1);
            words.extend(binary);
        }
    }
    line.words = words;
}
