//! The ways of writing bytes as numbers.

use super::line::{Line, LongestList, Number, is_unread, value};
use crate::dump::Cell;

/// A way of writing one or more bytes as a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// `0f`
    Pairs,
    /// `0x0f`, `0xf`, `0Fh`
    Marked,
    /// `00ff`, `00ffffff`, or a whole row without a space.
    Groups,
    /// `0x6af2c17`: 32 bits without leading zeros, as dtc prints them.
    MarkedWords,
    /// `f`, as `%x` prints it.
    Unpadded,
    /// `255`, or `-1` where bytes are signed.
    Decimal,
    /// `65280`
    DecimalWords,
    /// `4294967040`, as `od -tu4` prints it.
    DecimalLongs,
    /// `377`
    Octal,
    /// `177400`, as od prints by default.
    OctalWords,
    /// `11111111`
    Bits,
}

impl Notation {
    /// Where two read the same text equally well, the earlier is believed.
    pub const ALL: [Self; 11] = [
        Self::Pairs,
        Self::Marked,
        Self::Groups,
        Self::MarkedWords,
        Self::Unpadded,
        Self::Decimal,
        Self::DecimalWords,
        Self::DecimalLongs,
        Self::Octal,
        Self::OctalWords,
        Self::Bits,
    ];

    /// The name of the form.
    pub fn name(self) -> &'static str {
        match self.radix() {
            2 => "bits",
            8 => "octal",
            10 => "decimal",
            _ => "hex",
        }
    }

    /// Whether such numbers are bytes beyond doubt, even if they look nothing like an EDID.
    pub fn is_unmistakable(self) -> bool {
        matches!(self, Self::Pairs | Self::Marked | Self::Groups)
    }

    /// The most bytes that such a list can hold in this notation. It costs next to nothing.
    pub fn most_bytes(self, list: LongestList) -> usize {
        match self {
            Self::Groups => list.digits / 2,
            Self::Marked => list.marked,
            Self::MarkedWords => 4 * list.marked,
            Self::Pairs | Self::Unpadded | Self::Decimal => list.numbers,
            Self::DecimalWords => 2 * list.numbers,
            Self::DecimalLongs => 4 * list.numbers,
            Self::Octal | Self::OctalWords => list.digits / 3,
            Self::Bits => list.digits / 8,
        }
    }

    /// Whether a table can start at `line`. In longs any time such as `21:33:35` would be a row, so
    /// they need `00 FF FF FF`, which is half of the header in either byte order.
    pub fn could_start(self, line: &Line) -> bool {
        self != Self::DecimalLongs
            || line.numbers.iter().any(|number| line.digits(number) == b"16777215")
    }

    fn radix(self) -> u32 {
        match self {
            Self::Pairs | Self::Marked | Self::Groups | Self::MarkedWords | Self::Unpadded => 16,
            Self::Decimal | Self::DecimalWords | Self::DecimalLongs => 10,
            Self::Octal | Self::OctalWords => 8,
            Self::Bits => 2,
        }
    }

    /// How many bytes `number` stands for, if it is in this notation.
    pub(super) fn width(self, line: &Line, number: &Number) -> Option<usize> {
        let digits = number.digits.len();
        let bytes = match (self, number.is_marked, digits) {
            (Self::Pairs, false, 2) | (Self::Marked, true, 1..=2) => return Some(1),
            (Self::Groups, _, 2..) if digits.is_multiple_of(2) => return Some(digits / 2),
            (Self::MarkedWords, true, 1..=8) | (Self::DecimalLongs, false, 1..=10) => 4,
            (Self::Unpadded, false, 1..=2)
            | (Self::Decimal, false, 1..=3)
            | (Self::Octal, false, 3..=4)
            | (Self::Bits, false, 8 | 10) => 1,
            (Self::DecimalWords, false, 1..=5) | (Self::OctalWords, false, 6) => 2,
            _ => return None,
        };
        (self.value(line, number)? >> (8 * bytes) == 0).then_some(bytes)
    }

    fn value(self, line: &Line, number: &Number) -> Option<u64> {
        let digits = line.digits(number);
        let digits = match self {
            Self::Bits => digits.strip_prefix(b"0b").unwrap_or(digits),
            _ => digits,
        };
        value(digits, self.radix())
    }

    /// Appends the bytes of `number`, most significant first.
    pub(super) fn read(self, line: &Line, number: &Number, cells: &mut Vec<Cell>) {
        if self.is_unmistakable() {
            let byte = |pair| value(pair, 16).filter(|_| !is_unread(pair)).map(|byte| byte as u8);
            return cells.extend(line.digits(number).chunks(2).map(byte));
        }
        let (Some(width), Some(value)) = (self.width(line, number), self.value(line, number))
        else {
            return;
        };
        let is_negative = self.radix() == 10
            && matches!(line.text[..number.span.start], [b'-'] | [.., 0..b'0' | b'[' | b'{', b'-']);
        let value = if is_negative { value.wrapping_neg() } else { value };
        cells.extend(value.to_be_bytes()[size_of::<u64>() - width..].iter().copied().map(Some));
    }
}
