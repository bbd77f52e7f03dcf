//! The formats that a display prefers, and the one that is native to it (CTA-861-I sections 7.5.12
//! and 7.5.18).

use std::fmt;
use std::str::FromStr;

use super::FORMAT_RATES_HZ;
use crate::edid::field::*;

record! {
    pub struct FormatPreference {
        /// Formats, best first
        formats: Vec<FormatReference> = list(byte(0)),
    }

    pub struct NativeResolution {
        /// Format
        format: FormatReference = byte(2),
        /// Image size
        size: Option<NativeSize> = announced(tag_bit(3, 0), Nested),
    }

    pub struct CoarseSize {
        /// Width
        width_mm: u16 = le(4, 2),
        /// Height
        height_mm: u16 = le(6, 2),
    }

    pub struct FineSize {
        /// Width
        width_mm: f64 = le(4, 2).over(10),
        /// Height
        height_mm: f64 = le(6, 2).over(10),
    }
}

choice! {
    pub enum NativeSize {
        /// In steps of 1 mm
        Coarse(CoarseSize) = "coarse" if tag_bit(3, 7),
        /// In steps of 0.1 mm
        Fine(FineSize) = "fine" if UNTAGGED,
    }
}

impl NativeSize {
    pub fn size_mm(&self) -> (f64, f64) {
        match self {
            Self::Coarse(size) => (size.width_mm.into(), size.height_mm.into()),
            Self::Fine(size) => (size.width_mm, size.height_mm),
        }
    }
}

/// A short video reference: one byte that names a format offered elsewhere in the EDID.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FormatReference(u8);

/// What a [`FormatReference`] names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Referent {
    Vic(u8),
    /// A detailed timing, counted from 1.
    Detailed(u8),
    /// A type VII or type X timing, counted from 1.
    DisplayIdTiming(u8),
    /// The first resolution of the video format block, at this rate in Hz.
    FirstResolution(u16),
    /// The first code of the type VIII block.
    FirstCode,
    Reserved(u8),
}

impl Referent {
    /// `None` if no code names it.
    pub fn reference(self) -> Option<FormatReference> {
        (0..=u8::MAX).map(FormatReference).find(|reference| reference.referent() == self)
    }
}

impl FormatReference {
    pub fn referent(self) -> Referent {
        match self.0 {
            vic @ (1..=127 | 193..=253) => Referent::Vic(vic),
            code @ 129..=144 => Referent::Detailed(code - 128),
            code @ 145..=160 => Referent::DisplayIdTiming(code - 144),
            code @ 161..=175 => Referent::FirstResolution(FORMAT_RATES_HZ[usize::from(code - 161)]),
            254 => Referent::FirstCode,
            code => Referent::Reserved(code),
        }
    }
}

impl fmt::Display for FormatReference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.referent() {
            Referent::Vic(vic) => write!(f, "VIC {vic}"),
            Referent::Detailed(number) => write!(f, "DTD {number}"),
            Referent::DisplayIdTiming(number) => write!(f, "VTDB {number}"),
            Referent::FirstResolution(hz) => write!(f, "RID at {hz} Hz"),
            Referent::FirstCode => f.write_str("T8VTDB"),
            Referent::Reserved(code) => write!(f, "code {code}"),
        }
    }
}

impl FromStr for FormatReference {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let mut all = (0..=u8::MAX).map(Self);
        all.find(|reference| reference.to_string().eq_ignore_ascii_case(text)).ok_or(())
    }
}

spelled!(FormatReference, r#"a format such as "VIC 16", "DTD 1", "VTDB 1" or "RID at 60 Hz""#);

stored_as_number!(FormatReference);
