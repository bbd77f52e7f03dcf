//! The forms that an EDID can be written in.
//!
//! None of them quotes the EDID's text, so no monitor name can end a comment or a string.

mod in_image;
mod overrides;

use base64::prelude::{BASE64_STANDARD, Engine};
pub(crate) use in_image::ERASED;
pub use in_image::ImageError;
pub use overrides::{InstanceError, MonitorInstance, plist_path};

use crate::edid::framing::checksum;
use crate::text::{listed, spaced_hex};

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
    /// A C array.
    C,
    /// Intel HEX, for EEPROM programmers.
    IntelHex,
    /// One line of Base64.
    Base64,
    /// Device tree source with an `edid` property.
    DeviceTree,
    /// A Windows monitor driver that overrides the display's own EDID.
    Inf,
    /// A macOS display override, which belongs at [`plist_path`].
    Plist,
}

const ROW_BYTES: usize = 16;

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::Bin,
        Self::Hex,
        Self::HexLine,
        Self::C,
        Self::IntelHex,
        Self::Base64,
        Self::DeviceTree,
        Self::Inf,
        Self::Plist,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// Its name, and what it is.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Bin => ("bin", "The bytes"),
            Self::Hex => ("hex", "Sixteen bytes a line"),
            Self::HexLine => ("hex-line", "One EDID a line; the only form for several"),
            Self::C => ("c", "A C array"),
            Self::IntelHex => ("ihex", "Intel HEX, for EEPROM programmers"),
            Self::Base64 => ("base64", "One line of Base64"),
            Self::DeviceTree => ("dts", "Device tree source with an edid property"),
            Self::Inf => ("inf", "A Windows monitor driver with an override, not signed"),
            Self::Plist => ("plist", "A macOS display override"),
        }
    }

    /// The content of a file that holds `bytes` in this form.
    pub fn write(self, bytes: &[u8]) -> Vec<u8> {
        self.write_for(bytes, bytes)
    }

    /// The same for the display whose EDID is `own`. An override is found by the id that the
    /// display itself reports, whatever id is in `bytes`.
    pub fn write_for(self, bytes: &[u8], own: &[u8]) -> Vec<u8> {
        let text = match self {
            Self::Bin => return bytes.to_vec(),
            Self::Hex => hex_rows(bytes, ""),
            Self::HexLine => hex::encode(bytes) + "\n",
            Self::C => c_array(bytes),
            Self::IntelHex => intel_hex(bytes),
            Self::Base64 => BASE64_STANDARD.encode(bytes) + "\n",
            Self::DeviceTree => device_tree(bytes),
            Self::Inf => overrides::inf(bytes, own),
            Self::Plist => overrides::plist(bytes, own),
        };
        text.into()
    }
}

impl std::str::FromStr for Form {
    type Err = crate::ParseError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        crate::text::named(text, Self::ALL, Self::name)
    }
}

fn hex_rows(bytes: &[u8], indent: &str) -> String {
    let row = |row| format!("{indent}{}\n", spaced_hex(row).to_lowercase());
    bytes.chunks(ROW_BYTES).map(row).collect()
}

/// Not `static`, which would draw a warning wherever the array goes unused.
fn c_array(bytes: &[u8]) -> String {
    let row =
        |row: &[u8]| format!("\t{},\n", listed(row.iter().map(|byte| format!("0x{byte:02x}"))));
    let rows: String = bytes.chunks(ROW_BYTES / 2).map(row).collect();
    format!("const unsigned char edid[{}] = {{\n{rows}}};\n", bytes.len())
}

fn intel_hex(bytes: &[u8]) -> String {
    const DATA: u8 = 0;
    const END: u8 = 1;
    const UPPER_ADDRESS: u8 = 4;
    let record = |kind: u8, address: [u8; 2], data: &[u8]| {
        let fields = [&[data.len() as u8][..], &address, &[kind], data].concat();
        format!(":{}{:02X}\n", hex::encode_upper(&fields), checksum(&fields))
    };
    let mut text = String::new();
    for (row, address) in bytes.chunks(ROW_BYTES).zip((0u32..).step_by(ROW_BYTES)) {
        let [upper @ .., high, low] = address.to_be_bytes();
        if address > 0 && [high, low] == [0, 0] {
            text += &record(UPPER_ADDRESS, [0, 0], &upper);
        }
        text += &record(DATA, [high, low], row);
    }
    text + &record(END, [0, 0], &[])
}

fn device_tree(bytes: &[u8]) -> String {
    let rows = hex_rows(bytes, "\t\t\t");
    format!("/dts-v1/;\n\n/ {{\n\tpanel {{\n\t\tedid = [\n{rows}\t\t];\n\t}};\n}};\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intel_hex_goes_on_past_64_kib() {
        let text = intel_hex(&vec![0xFF; 0x1_0001]);
        assert!(text.ends_with(":020000040001F9\n:01000000FF00\n:00000001FF\n"));
    }
}
