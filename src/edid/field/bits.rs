//! Numbers and flags, in bits that may be scattered over several bytes.

use super::{Block, Codec, EncodeError, Extent, Problem, Range, Reader, Writer, Written, refuse};
use crate::text::listed;

/// A run of bits, numbered from bit 0 of the record's first byte.
#[derive(Debug, Clone, Copy)]
struct Run {
    first: usize,
    width: usize,
}

impl Run {
    /// For each byte that the run crosses: its index, the run's mask there, and how far left
    /// that byte sits in the run's little-endian word.
    #[inline(always)]
    fn bytes(self) -> impl Iterator<Item = (usize, u8, usize)> {
        let mask = (u64::MAX >> (64 - self.width)) << (self.first % 8);
        (0..(self.first % 8 + self.width).div_ceil(8))
            .map(move |n| (self.first / 8 + n, (mask >> (8 * n)) as u8, 8 * n))
    }
}

/// Bits that hold a code, and the arithmetic that makes it a value:
/// `(code + bias) * step / divisor`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bits {
    /// Least significant first.
    runs: [Run; 4],
    run_count: usize,
    first_index: usize,
    end_index: usize,
    min_code: i64,
    max_code: i64,
    bias: i64,
    step: i64,
    divisor: i64,
    rounds: bool,
    in_hex: bool,
}

const fn run(first: usize, width: usize) -> Bits {
    assert!(first % 8 + width < 64);
    Bits {
        runs: [Run { first, width }; 4],
        run_count: 1,
        first_index: first / 8,
        end_index: (first + width).div_ceil(8),
        min_code: 0,
        max_code: i64::MAX >> (63 - width),
        bias: 0,
        step: 1,
        divisor: 1,
        rounds: false,
        in_hex: false,
    }
}

/// One bit of byte `index`.
pub(crate) const fn bit(index: usize, bit: usize) -> Bits {
    run(index * 8 + bit, 1)
}

/// Bits `high` down to `low` of byte `index`. Bits above 7 continue in the following bytes.
pub(crate) const fn bits(index: usize, high: usize, low: usize) -> Bits {
    run(index * 8 + low, high - low + 1)
}

/// Byte `index`.
pub(crate) const fn byte(index: usize) -> Bits {
    run(index * 8, 8)
}

/// `count` bytes from `index`, least significant first.
pub(crate) const fn le(index: usize, count: usize) -> Bits {
    run(index * 8, count * 8)
}

impl Bits {
    /// Continues the code with more significant bits kept elsewhere.
    pub const fn high(mut self, upper: Self) -> Self {
        self.runs[self.run_count] = upper.runs[0];
        self.run_count += 1;
        if upper.first_index < self.first_index {
            self.first_index = upper.first_index;
        } else if upper.end_index > self.end_index {
            self.end_index = upper.end_index;
        }
        self.max_code = ((self.max_code + 1) << upper.runs[0].width) - 1;
        self
    }

    /// Reads the code as two's complement.
    pub const fn signed(mut self) -> Self {
        self.max_code /= 2;
        self.min_code = -self.max_code - 1;
        self
    }

    /// Takes only codes from `min` to `max`; any other is not this field.
    pub const fn codes(mut self, min: i64, max: i64) -> Self {
        (self.min_code, self.max_code) = (min, max);
        self
    }

    pub const fn plus(mut self, bias: i64) -> Self {
        self.bias = bias;
        self
    }

    pub const fn times(mut self, step: i64) -> Self {
        self.step = step;
        self
    }

    /// For `f64` fields, which are rounded to the nearest step.
    pub const fn over(mut self, divisor: i64) -> Self {
        self.divisor = divisor;
        self.rounding()
    }

    /// Rounds a whole number that falls between two steps, rather than refusing it.
    pub const fn rounding(mut self) -> Self {
        self.rounds = true;
        self
    }

    /// Shows the number in hex, as a code or a byte of flags rather than a quantity.
    pub const fn in_hex(mut self) -> Self {
        self.in_hex = true;
        self
    }

    /// Makes the field an `Option`, in which `code` stands for `None`.
    pub const fn none_if(self, code: i64) -> NoneIf {
        NoneIf { bits: self, code }
    }

    /// Makes the code an index into `values`.
    pub const fn lookup<T>(self, values: &'static [T]) -> Lookup<T> {
        Lookup { bits: self, values }
    }

    #[inline(always)]
    pub fn read_code(&self, reader: &mut Reader) -> Option<i64> {
        let (mut code, mut width) = (0, 0);
        for run in &self.runs[..self.run_count] {
            let mut word = 0;
            for (index, mask, shift) in run.bytes() {
                word |= i64::from(reader.take(index, mask)?) << shift;
            }
            code |= (word >> (run.first % 8)) << width;
            width += run.width;
        }
        if self.min_code < 0 {
            code = (code << (64 - width)) >> (64 - width);
        }
        (self.min_code..=self.max_code).contains(&code).then_some(code)
    }

    pub fn write_code(&self, mut code: i64, writer: &mut Writer) -> Written {
        if !(self.min_code..=self.max_code).contains(&code) {
            return Err(self.out_of_range(self.value_of(code)));
        }
        for run in &self.runs[..self.run_count] {
            let word = code << (run.first % 8);
            for (index, mask, shift) in run.bytes() {
                writer.put(index, mask, (word >> shift) as u8)?;
            }
            code >>= run.width;
        }
        Ok(())
    }

    /// The value with just enough decimals to tell every code from its neighbours.
    #[inline(always)]
    fn value_of(&self, code: i64) -> f64 {
        let exact = (code + self.bias) as f64 * self.step as f64 / self.divisor as f64;
        if self.divisor == 1 {
            return exact;
        }
        let scale = 10i64.pow((self.divisor - 1).ilog10() + 1).max(100) as f64;
        (exact * scale).round() / scale
    }

    fn write_whole(&self, value: i64, writer: &mut Writer) -> Written {
        if self.in_hex {
            writer.show_in_hex();
        }
        let code = value.saturating_sub(self.bias);
        if self.step == 1 && self.divisor == 1 {
            return self.write_code(code, writer);
        }
        self.write_number(value as f64, writer)
    }

    fn write_number(&self, value: f64, writer: &mut Writer) -> Written {
        let code = (value * self.divisor as f64 / self.step as f64).round() - self.bias as f64;
        if !(self.min_code as f64..=self.max_code as f64).contains(&code) {
            return Err(self.out_of_range(value));
        }
        let stored = self.value_of(code as i64);
        if stored != value {
            if !self.rounds {
                return Err(self.out_of_range(value));
            }
            writer.report_rounding(value, stored);
        }
        self.write_code(code as i64, writer)
    }

    /// The index just past the last byte that holds any of the bits.
    pub(super) fn end(&self) -> usize {
        self.end_index
    }

    /// The bytes from the first that holds any of the bits to the last, in a record at `start`.
    #[inline]
    pub fn bytes_at(&self, start: usize) -> Extent {
        Some(start + self.first_index..start + self.end_index)
    }

    pub(super) fn span(&self) -> Range {
        Range {
            min: self.value_of(self.min_code),
            max: self.value_of(self.max_code),
            step: self.step as f64 / self.divisor as f64,
        }
    }

    fn out_of_range(&self, value: f64) -> EncodeError {
        Problem::OutOfRange { value, range: self.span() }.into()
    }
}

macro_rules! whole_number_codecs {
    ($($number:ty),*) => {$(
        impl Codec<$number> for Bits {
            #[inline(always)]
            fn read(&self, reader: &mut Reader) -> Option<$number> {
                ((self.read_code(reader)? + self.bias) * self.step).try_into().ok()
            }

            fn write(&self, value: &$number, writer: &mut Writer) -> Written {
                self.write_whole(*value as i64, writer)
            }

            #[inline]
            fn extent(&self, _: &$number, _: &Block, start: usize) -> Extent {
                self.bytes_at(start)
            }

            fn range(&self) -> Option<Range> {
                Some(self.span())
            }
        }
    )*};
}
whole_number_codecs!(u8, u16, u32, u64, usize, i32);

impl Codec<f64> for Bits {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<f64> {
        Some(self.value_of(self.read_code(reader)?))
    }

    fn write(&self, value: &f64, writer: &mut Writer) -> Written {
        self.rounding().write_number(*value, writer)
    }

    #[inline]
    fn extent(&self, _: &f64, _: &Block, start: usize) -> Extent {
        self.bytes_at(start)
    }

    fn range(&self) -> Option<Range> {
        Some(self.span())
    }
}

impl Codec<bool> for Bits {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<bool> {
        Some(self.read_code(reader)? != 0)
    }

    fn write(&self, value: &bool, writer: &mut Writer) -> Written {
        self.write_code(i64::from(*value), writer)
    }

    #[inline]
    fn extent(&self, _: &bool, _: &Block, start: usize) -> Extent {
        self.bytes_at(start)
    }
}

/// See [`Bits::none_if`].
pub(crate) struct NoneIf {
    bits: Bits,
    code: i64,
}

impl NoneIf {
    /// The bits without the code for `None`, which must be their first or last.
    #[inline(always)]
    fn given(&self) -> Bits {
        let Bits { min_code: min, max_code: max, .. } = self.bits;
        debug_assert!(self.code == min || self.code == max);
        self.bits.codes(min + i64::from(self.code == min), max - i64::from(self.code == max))
    }
}

impl<T> Codec<Option<T>> for NoneIf
where
    Bits: Codec<T>,
{
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<Option<T>> {
        if self.bits.read_code(reader)? == self.code {
            return Some(None);
        }
        Codec::<T>::read(&self.bits, reader).map(Some)
    }

    fn write(&self, value: &Option<T>, writer: &mut Writer) -> Written {
        match value {
            Some(value) => self.given().write(value, writer),
            None => self.bits.write_code(self.code, writer),
        }
    }

    #[inline]
    fn extent(&self, _: &Option<T>, _: &Block, start: usize) -> Extent {
        self.bits.bytes_at(start)
    }

    fn range(&self) -> Option<Range> {
        Codec::<T>::range(&self.given())
    }
}

/// See [`Bits::lookup`].
pub(crate) struct Lookup<T: 'static> {
    bits: Bits,
    values: &'static [T],
}

impl<T: super::Value + Copy + PartialEq> Codec<T> for Lookup<T> {
    #[inline(always)]
    fn read(&self, reader: &mut Reader) -> Option<T> {
        self.values.get(usize::try_from(self.bits.read_code(reader)?).ok()?).copied()
    }

    fn write(&self, value: &T, writer: &mut Writer) -> Written {
        match self.values.iter().position(|known| known == value) {
            Some(code) => self.bits.write_code(code as i64, writer),
            None => refuse(format!(
                "{} does not fit; allowed: {}",
                value.to_json(),
                listed(self.values.iter().map(T::to_json))
            )),
        }
    }
}
