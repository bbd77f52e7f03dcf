//! Luminance as a half-precision number, and the brightness range block of DisplayID 2.1.

use crate::edid::field::*;

const SIGN: u16 = 0x8000;
/// Negative zero says that there is no value.
const NOT_GIVEN: u16 = SIGN;
const FRACTION_BITS: u16 = 10;
/// The value of the lowest bit of the smallest numbers.
const MIN_STEP: f64 = 1.0 / (1 << 24) as f64;

record! {
    pub struct BrightnessRange {
        /// Minimum SDR luminance
        min_sdr_luminance_nits: Option<f64> = Luminance(3),
        /// Maximum suggested SDR luminance
        max_sdr_luminance_nits: Option<f64> = Luminance(5),
        /// Maximum boosted SDR luminance
        boost_sdr_luminance_nits: Option<f64> = Luminance(7),
    }
}

/// The codec of a luminance at this index. The exponent that IEEE 754 keeps for infinity is read
/// as any other, so that every code has a number.
pub(crate) struct Luminance(pub usize);

fn exact_value(magnitude: u16) -> f64 {
    let (exponent, fraction) = (magnitude >> FRACTION_BITS, magnitude % (1 << FRACTION_BITS));
    let steps = match exponent {
        0 => u64::from(fraction),
        _ => u64::from(fraction | 1 << FRACTION_BITS) << (exponent - 1),
    };
    steps as f64 * MIN_STEP
}

fn nearest_magnitude(nits: f64) -> u16 {
    let steps = nits / MIN_STEP;
    let doublings = (steps as u64 >> FRACTION_BITS).checked_ilog2().unwrap_or(0);
    let significand = (steps / (1u64 << doublings) as f64).round() as u16;
    ((doublings as u16) << FRACTION_BITS) + significand
}

/// The value with the fewest decimals that still means `code`.
fn value_of(code: u16) -> f64 {
    let (magnitude, sign) = (code & !SIGN, if code & SIGN == 0 { 1.0 } else { -1.0 });
    let exact = exact_value(magnitude);
    let mut shortened = (0..=8).map(|decimals| crate::text::rounded(exact, decimals));
    sign * shortened.find(|nits| nearest_magnitude(*nits) == magnitude).unwrap_or(exact)
}

impl Codec<Option<f64>> for Luminance {
    fn read(&self, reader: &mut Reader) -> Option<Option<f64>> {
        let code: u16 = le(self.0, 2).read(reader)?;
        Some((code != NOT_GIVEN).then(|| value_of(code)))
    }

    fn write(&self, nits: &Option<f64>, writer: &mut Writer) -> Written {
        let Some(nits) = *nits else { return le(self.0, 2).write(&NOT_GIVEN, writer) };
        let max = exact_value(!SIGN);
        if nits.abs() > max {
            return refuse(format!("{nits} does not fit; allowed: 0 to {max}"));
        }
        let magnitude = nearest_magnitude(nits.abs());
        let code = if nits < 0.0 && magnitude > 0 { SIGN | magnitude } else { magnitude };
        if value_of(code) != nits {
            writer.report_rounding(nits, value_of(code));
        }
        le(self.0, 2).write(&code, writer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_those_of_ieee_754_with_few_decimals() {
        assert_eq!([0x3C00, 0x6240, 0x2019, 0xC000].map(value_of), [1.0, 800.0, 0.008, -2.0]);
    }

    #[test]
    fn every_code_comes_back_from_its_value() {
        assert!((0..SIGN).all(|code| nearest_magnitude(value_of(code)) == code));
    }
}
