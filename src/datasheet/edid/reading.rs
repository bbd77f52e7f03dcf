//! What one row of an EDID table says about one byte.

use super::layout::{BYTE_DIGITS, Radix};
use crate::datasheet::doubt::Place;
use crate::datasheet::words::Line;

#[derive(Debug, Clone)]
pub(super) struct ByteRow {
    pub line: usize,
    pub place: Place,
    /// The value in each column that is legible.
    pub values: Vec<(Radix, u8)>,
    /// The numbers before the values, any of which may be the address.
    pub addresses: Vec<Address>,
}

/// A number as it reads in a column of hex addresses, and in one of decimal addresses.
#[derive(Debug, Clone, Copy)]
pub(super) struct Address {
    pub hex: Option<u16>,
    pub decimal: Option<u16>,
}

impl Address {
    pub fn certain(address: u16) -> Self {
        Self { hex: Some(address), decimal: Some(address) }
    }

    pub fn parse(word: &str) -> Option<Self> {
        let hex = Radix::Hex.number(word)?;
        Some(Self { hex: Some(hex), decimal: Radix::Decimal.number(word) })
    }
}

impl ByteRow {
    /// Reads the word in each column. Binary that has lost or gained a digit can bear another
    /// column out, but not contradict it.
    pub fn new<'a>(line: &Line, words: impl Iterator<Item = (Radix, &'a str)>) -> Self {
        let (mut values, mut blurred) = (Vec::new(), None);
        for (radix, word) in words {
            let value = radix.byte(word).map(|byte| (radix, byte));
            if radix == Radix::Binary && radix.digits(word).map(str::len) != Some(BYTE_DIGITS) {
                blurred = value;
            } else {
                values.extend(value);
            }
        }
        let is_borne_out = |byte| values.iter().any(|(_, other)| *other == byte);
        values.extend(blurred.filter(|(_, byte)| is_borne_out(*byte)));
        Self { line: line.number, place: line.place(), values, addresses: Vec::new() }
    }

    pub fn column(&self, radix: Radix) -> Option<u8> {
        self.values.iter().find(|(own, _)| *own == radix).map(|(_, byte)| *byte)
    }

    fn votes(&self, byte: u8) -> usize {
        self.values.iter().filter(|(_, other)| *other == byte).count()
    }

    /// How many columns give the commonest value.
    pub fn agreement(&self) -> usize {
        self.values.iter().map(|(_, byte)| self.votes(*byte)).max().unwrap_or(0)
    }

    /// The value that most columns give.
    pub fn majority(&self) -> Option<u8> {
        let mut bytes = self.values.iter().map(|(_, byte)| *byte);
        bytes.find(|byte| self.votes(*byte) * 2 > self.values.len())
    }

    pub fn is_disputed(&self) -> bool {
        self.agreement() < self.values.len()
    }

    /// Takes in `next` if it is the rest of this row, on a line of its own.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let is_rest = next.line == self.line + 1
            && (self.addresses.is_empty() || next.addresses.is_empty())
            && self.majority() == next.majority()
            && next.values.iter().all(|(radix, _)| self.column(*radix).is_none());
        if is_rest {
            self.values.extend(&next.values);
            self.addresses.extend(&next.addresses);
        }
        is_rest
    }
}
