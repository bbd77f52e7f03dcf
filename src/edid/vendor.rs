//! The three-letter PNP id of a manufacturer, and its name.

use std::fmt;
use std::str::FromStr;

use super::field::*;

/// Three letters of five bits each. Codes that are no letter are spelt `@[\]^_`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PnpId(u16);

/// Panel makers that use an id which the registry lacks or gives to someone else.
const IN_PRACTICE: [(&str, &str); 10] = [
    ("AUO", "AU Optronics"),
    ("BOE", "BOE Technology"),
    ("CMN", "Chimei Innolux"),
    ("CSO", "China Star Optoelectronics"),
    ("GSM", "LG Electronics"),
    ("LGD", "LG Display"),
    ("LPL", "LG Philips LCD"),
    ("NCP", "Nanjing CEC Panda"),
    ("SDC", "Samsung Display"),
    ("SEC", "Samsung Electronics"),
];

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
        let id = self.to_string();
        let in_practice = IN_PRACTICE.iter().find(|(known, _)| *known == id).map(|(_, name)| *name);
        in_practice.or_else(|| {
            pnpid::company_from_pnp_id(id).filter(|name| !name.starts_with("DO NOT USE"))
        })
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
