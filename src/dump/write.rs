//! The forms that an EDID can be written in.

/// A way of writing an EDID's bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// The bytes themselves.
    Bin,
    /// Sixteen pairs of hex digits a line.
    Hex,
    /// One line of hex digits.
    HexLine,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[Self::Bin, Self::Hex, Self::HexLine];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bin => "bin",
            Self::Hex => "hex",
            Self::HexLine => "hex-line",
        }
    }

    /// The content of a file that holds `bytes` in this form.
    pub fn write(self, bytes: &[u8]) -> Vec<u8> {
        let row = |row: &[u8]| crate::text::spaced_hex(row).to_lowercase() + "\n";
        match self {
            Self::Bin => bytes.to_vec(),
            Self::Hex => bytes.chunks(16).map(row).collect::<String>().into(),
            Self::HexLine => (hex::encode(bytes) + "\n").into(),
        }
    }
}
