//! Static and dynamic HDR metadata (CTA-861-I sections 7.5.13 and 7.5.14).

use crate::edid::field::*;
use crate::text::rounded;

/// The codec of a peak luminance in cd/m2. Zero means that it is not stated.
pub(crate) const fn peak_luminance(index: usize) -> Curve {
    curve(byte(index), |code| {
        if code == 0 { 0.0 } else { rounded(50.0 * (f64::from(code) / 32.0).exp2(), 1) }
    })
}

/// The codec of the luminance of black, as a percentage of the peak.
pub(crate) const fn black_level(index: usize) -> Curve {
    curve(byte(index), |code| rounded((f64::from(code) / 255.0).powi(2), 6))
}

record! {
    #[derive(Default)]
    pub struct HdrStatic {
        /// Transfer functions
        transfer_functions: Set<TransferFunction> = bits(2, 5, 0),
        /// Metadata
        metadata: Set<StaticMetadata> = byte(3),
        /// Peak luminance
        max_luminance_nits: Option<f64> = optional(peak_luminance(4)),
        /// Maximum frame average
        max_frame_average_nits: Option<f64> = optional(peak_luminance(5)),
        /// Black, of the peak
        min_luminance_percent: Option<f64> = optional(black_level(6)),
    }

    pub struct HdrDynamic {
        /// Metadata
        metadata: Vec<Slot<DynamicSupport>> = list(sized(byte(0).plus(1), slot())),
    }

    pub struct DynamicSupport {
        /// Kind
        kind: DynamicKind = at(1, fixed(2, Nested)),
        /// Version
        version: Option<u8> = optional(bits(3, 3, 0)),
        /// SL-HDR modes
        sl_hdr_modes: Option<Set<SlHdrMode>> = announced(tag(1, 2).provided(has_short_kind), bits(3, 6, 4)),
    }
}

named! {
    /// An electro-optical transfer function (CTA-861-I section 7.5.13).
    pub enum TransferFunction {
        Sdr = 0 "SDR gamma",
        HdrGamma = 1 "HDR gamma",
        Pq = 2 "PQ (ST 2084)",
        Hlg = 3 "HLG",
    }

    pub enum StaticMetadata {
        Type1 = 0 "type 1",
    }

    /// A type of dynamic HDR metadata (CTA-861-I section 7.5.14).
    pub enum DynamicMetadata {
        St2094Part10 = 1 "ST 2094-10",
        SlHdr = 2 "SL-HDR",
        ColorRemapping = 3 "H.265 colour remapping",
        St2094Part40 = 4 "ST 2094-40",
    }

    pub enum SlHdrMode {
        SlHdr1 = 0 "SL-HDR1",
        SlHdr2 = 1 "SL-HDR2",
        SlHdr3 = 2 "SL-HDR3",
    }
}

fn has_short_kind(reader: &Reader) -> bool {
    matches!(reader.peek(), [_, _, 0, ..])
}

/// The 16 bits that tell a type of dynamic metadata. It is described by its name, or else its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct DynamicKind(u16);

impl DynamicKind {
    /// `None` above 255, where no type is defined.
    pub fn metadata(self) -> Option<DynamicMetadata> {
        self.0.try_into().ok().map(DynamicMetadata::from_code)
    }
}

impl Layout for DynamicKind {
    fn read(reader: &mut Reader) -> Option<Self> {
        le(0, 2).read(reader).map(Self)
    }

    fn write(&self, writer: &mut Writer) -> Written {
        let [low, high] = self.0.to_le_bytes();
        writer.put(0, 0xFF, low)?;
        // Only the bits that are set: older descriptions hold this byte under `reserved_hex`.
        writer.put(1, high, high)
    }
}

impl Value for DynamicKind {
    fn described(&self) -> Described<'_> {
        match self.0.try_into() {
            Ok(code) => name_or_number(code, DynamicMetadata::NAMES),
            Err(_) => self.0.described(),
        }
    }

    fn from_json(json: &Json, _: Option<Range>) -> Result<Self, EncodeError> {
        if number_in(json).is_some() {
            return u16::from_json(json, None).map(Self);
        }
        DynamicMetadata::from_json(json, None).map(|known| Self(known.code().into()))
    }

    fn expected(_: Option<Range>) -> String {
        DynamicMetadata::expected(None)
    }
}

#[cfg(test)]
impl shape::Shaped for DynamicKind {
    fn shape(_: Option<Range>) -> shape::Shape {
        DynamicMetadata::shape(None)
    }
}
