//! Colour and transfer characteristics (DisplayID 1.3).

use crate::edid::base::gamma;
use crate::edid::field::*;

const TRANSFER_ID: NoneIf = bits(1, 7, 4).none_if(0);
const FIRST_IS_WHITE: Bits = bit(3, 7);
const INDIVIDUAL_CURVES: Bits = bit(3, 6);

record! {
    pub struct ColorCharacteristics {
        /// CIE 1976 coordinates
        cie_1976: bool = bit(1, 7),
        /// Transfer block
        transfer_id: Option<u8> = bits(1, 6, 3).none_if(0),
        /// Colours shown one after another
        temporal: bool = bit(3, 7),
        /// Gamut
        gamut: Gamut = Nested,
        /// White points
        white_points: Vec<Coordinates> = counted(bits(3, 3, 0), Nested),
    }

    pub struct StandardGamut {
        /// Colour space
        color_space: StandardColorSpace = byte(4),
    }

    pub struct OwnGamut {
        /// Primaries
        primaries: Vec<Coordinates> = counted(bits(3, 6, 4).codes(1, 7), Nested),
    }

    pub struct Coordinates {
        /// x
        x: f64 = bits(0, 11, 0).over(4096),
        /// y
        y: f64 = bits(1, 15, 4).over(4096),
    }

    pub struct TransferCurves {
        /// Identifier
        transfer_id: Option<u8> = TRANSFER_ID,
        /// The first curve is for white
        first_is_white: bool = FIRST_IS_WHITE,
        /// A curve for each primary
        individual_curves: bool = INDIVIDUAL_CURVES,
        /// Curves
        curves: Vec<SampledCurve> = list(Nested),
    }

    /// The stored count includes the last sample, which is always 1023 and is left out.
    pub struct SampledCurve {
        /// Rise at each sample
        increments: Vec<u8> = counted(byte(0).codes(1, 255).plus(-1), byte(0)),
    }

    pub struct TransferParameters {
        /// Identifier
        transfer_id: Option<u8> = TRANSFER_ID,
        /// The first curve is for white
        first_is_white: bool = FIRST_IS_WHITE,
        /// A curve for each primary
        individual_curves: bool = INDIVIDUAL_CURVES,
        /// Curves
        curves: Vec<ParametricCurve> = list(Nested),
    }

    pub struct ParametricCurve {
        /// Count of parameters
        count_hex: Bytes = usually(0, &[5]),
        /// A0
        a0: u8 = byte(1),
        /// A1
        a1: u8 = byte(2),
        /// A2
        a2: u8 = byte(3),
        /// A3
        a3: u8 = byte(4),
        /// Gamma
        gamma: Option<f64> = gamma(5),
    }
}

choice! {
    pub enum Gamut {
        /// A standard colour space
        Standard(StandardGamut) = "standard" if tag_bits(3, 6, 4, 0),
        /// The display's own primaries
        Own(OwnGamut) = "primaries" if UNTAGGED,
    }
}

named! {
    pub enum StandardColorSpace {
        Srgb = 0 "sRGB",
        Bt601 = 1 "BT.601",
        Bt709 = 2 "BT.709",
        AdobeRgb = 3 "Adobe RGB",
        DciP3 = 4 "DCI-P3",
        Ntsc = 5 "NTSC",
        Ebu = 6 "EBU",
        AdobeWide = 7 "Adobe Wide Gamut RGB",
        Dicom = 8 "DICOM",
    }
}
