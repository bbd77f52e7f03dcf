//! Chromaticity, white points and colour management (E-EDID 1.4 sections 3.7, 3.10.3.5, 3.10.3.7).

use super::DESCRIPTOR_END;
use crate::edid::field::*;

/// `None` means that an extension block gives the gamma.
pub(crate) const fn gamma(index: usize) -> NoneIf {
    byte(index).plus(100).over(100).none_if(0xFF)
}

/// A 10-bit fraction whose two low bits are packed with those of others.
const fn coordinate(low_bits: Bits, high_index: usize) -> Bits {
    low_bits.high(byte(high_index)).over(1024)
}

const fn coefficient(index: usize) -> Bits {
    le(index, 2).signed().over(100)
}

record! {
    pub struct Chromaticity {
        /// Red x
        red_x: f64 = coordinate(bits(0, 7, 6), 2),
        /// Red y
        red_y: f64 = coordinate(bits(0, 5, 4), 3),
        /// Green x
        green_x: f64 = coordinate(bits(0, 3, 2), 4),
        /// Green y
        green_y: f64 = coordinate(bits(0, 1, 0), 5),
        /// Blue x
        blue_x: f64 = coordinate(bits(1, 7, 6), 6),
        /// Blue y
        blue_y: f64 = coordinate(bits(1, 5, 4), 7),
        /// White x
        white_x: f64 = coordinate(bits(1, 3, 2), 8),
        /// White y
        white_y: f64 = coordinate(bits(1, 1, 0), 9),
    }

    pub struct ColorPoints {
        /// White points
        white_points: Vec<WhitePoint> = at(5, padded(2, &[0; 5], Nested)),
        /// Padding
        padding_hex: Bytes = DESCRIPTOR_END,
    }

    pub struct WhitePoint {
        /// Index
        index: u8 = byte(0),
        /// x
        x: f64 = coordinate(bits(1, 3, 2), 2),
        /// y
        y: f64 = coordinate(bits(1, 1, 0), 3),
        /// Gamma
        gamma: Option<f64> = gamma(4),
    }

    pub struct ColorManagement {
        /// Version
        version: u8 = byte(5),
        /// Red a3
        red_a3: f64 = coefficient(6),
        /// Red a2
        red_a2: f64 = coefficient(8),
        /// Green a3
        green_a3: f64 = coefficient(10),
        /// Green a2
        green_a2: f64 = coefficient(12),
        /// Blue a3
        blue_a3: f64 = coefficient(14),
        /// Blue a2
        blue_a2: f64 = coefficient(16),
    }
}
