//! Numbers whose codes are not evenly spaced.

use super::{Bits, Codec, Problem, Range, Reader, Writer, Written};

/// See [`curve`].
pub(crate) struct Curve {
    code: Bits,
    value_of: fn(u8) -> f64,
}

/// The number that `value_of` makes of `code`, which has at most 8 bits. It must rise
/// with every code.
pub(crate) const fn curve(code: Bits, value_of: fn(u8) -> f64) -> Curve {
    Curve { code, value_of }
}

impl Curve {
    fn last_code(&self) -> u8 {
        self.code.span().max as u8
    }

    fn span(&self) -> Range {
        Range { min: (self.value_of)(0), max: (self.value_of)(self.last_code()), step: 0.0 }
    }
}

impl Codec<f64> for Curve {
    fn read(&self, reader: &mut Reader) -> Option<f64> {
        self.code.read(reader).map(self.value_of)
    }

    fn write(&self, &value: &f64, writer: &mut Writer) -> Written {
        let range = self.span();
        if !(range.min..=range.max).contains(&value) {
            return Err(Problem::OutOfRange { value, range }.into());
        }
        // The highest code that is not above the value, found bit by bit.
        let below = (0..self.last_code().count_ones()).rev().fold(0u8, |code, bit| {
            if (self.value_of)(code | 1 << bit) <= value { code | 1 << bit } else { code }
        });
        let above = below.saturating_add(1).min(self.last_code());
        let miss = |code| ((self.value_of)(code) - value).abs();
        let code = if miss(below) <= miss(above) { below } else { above };
        if miss(code) > 0.0 {
            writer.report_rounding(value, (self.value_of)(code));
        }
        self.code.write(&code, writer)
    }

    fn range(&self) -> Option<Range> {
        Some(self.span())
    }
}
