//! The three-letter PNP id of a manufacturer, and its name.

use std::fmt;
use std::str::FromStr;

use super::field::*;

/// Three letters of five bits each. Codes that are no letter are spelt `@[\]^_`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PnpId(u16);

impl PnpId {
    /// LNX, the id of the Linux Foundation, which EDIDs with no maker customarily bear.
    pub const LINUX: Self = Self(0x31D8);

    fn letters(self) -> [u8; 3] {
        [10, 5, 0].map(|shift| b'@' + (self.0 >> shift & 0x1F) as u8)
    }

    pub fn is_letters(self) -> bool {
        self.letters().iter().all(u8::is_ascii_uppercase)
    }

    pub fn vendor_name(self) -> Option<&'static str> {
        super::makers::name(&self.to_string())
    }
}

impl fmt::Display for PnpId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&latin1_text(&self.letters()))
    }
}

impl FromStr for PnpId {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let append = |code: u16, letter: u8| {
            let letter = letter.to_ascii_uppercase();
            matches!(letter, b'@'..=b'_').then(|| code << 5 | u16::from(letter - b'@'))
        };
        Some(text)
            .filter(|text| text.len() == 3)
            .and_then(|text| text.bytes().try_fold(0, append))
            .map(Self)
            .ok_or(())
    }
}

spelled!(PnpId, "three letters");

stored_as_number!(PnpId);
