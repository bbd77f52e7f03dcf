//! Identifiers that several kinds of block hold: a company's, and a single display's.

use std::fmt;
use std::str::FromStr;

use super::field::*;

/// The bytes that `text` spells in hex, with dashes anywhere between them.
fn dashed_hex<const LENGTH: usize>(text: &str) -> Result<[u8; LENGTH], hex::FromHexError> {
    hex::FromHex::from_hex(text.replace('-', ""))
        .and_then(|bytes: Vec<u8>| bytes.try_into().or(Err(hex::FromHexError::InvalidStringLength)))
}

/// A company's number in the IEEE registry, such as `00-0C-03`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Oui(pub u32);

/// The companies and trade bodies whose blocks displays ship with.
const OWNERS: [(u32, &str); 14] = [
    (0x00_001A, "AMD"),
    (0x00_044B, "NVIDIA"),
    (0x00_0C03, "HDMI Licensing"),
    (0x00_0C6E, "ASUS"),
    (0x00_10FA, "Apple"),
    (0x00_12FA, "THX"),
    (0x00_14B9, "MStar"),
    (0x00_D046, "Dolby"),
    (0x00_E047, "InFocus"),
    (0x1A_BBFB, "UHD Alliance"),
    (0x3A_0292, "VESA"),
    (0x90_848B, "HDR10+ Technologies"),
    (0xC4_5DD8, "HDMI Forum"),
    (0xCA_125C, "Microsoft"),
];

impl Oui {
    pub fn owner(self) -> Option<&'static str> {
        OWNERS.iter().find(|(oui, _)| *oui == self.0).map(|(_, owner)| *owner)
    }

    /// With its bytes in the other order, which is a common mistake.
    pub fn reversed(self) -> Self {
        Self(self.0.swap_bytes() >> 8)
    }
}

impl fmt::Display for Oui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, first, second, third] = self.0.to_be_bytes();
        write!(f, "{first:02X}-{second:02X}-{third:02X}")
    }
}

impl FromStr for Oui {
    type Err = hex::FromHexError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let [first, second, third] = dashed_hex(text)?;
        Ok(Self(u32::from_be_bytes([0, first, second, third])))
    }
}

spelled!(Oui, r#"three pairs of hex digits, such as "00-0C-03""#);

stored_as_number!(Oui);

const UUID_BYTES: usize = 16;

/// A UUID that ties together the functions of one device. A field of this type is called
/// `container_id`, so that it counts as a serial number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ContainerId(pub [u8; UUID_BYTES]);

impl fmt::Display for ContainerId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = [0..4, 4..6, 6..8, 8..10, 10..UUID_BYTES];
        f.write_str(&groups.map(|group| hex::encode(&self.0[group])).join("-"))
    }
}

impl FromStr for ContainerId {
    type Err = hex::FromHexError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        dashed_hex(text).map(Self)
    }
}

spelled!(ContainerId, "a UUID of 32 hex digits");

impl Layout for ContainerId {
    fn read(reader: &mut Reader) -> Option<Self> {
        reader.take_bytes(0, UUID_BYTES)?.try_into().ok().map(Self)
    }

    fn write(&self, writer: &mut Writer) -> Written {
        writer.put_bytes(0, &self.0)
    }
}
