//! A version number in one byte.

use std::fmt;
use std::str::FromStr;

use crate::edid::field::*;

/// A version and a revision in the two halves of a byte, spelt `1.3`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Version(pub u8);

impl Version {
    pub fn is_2(self) -> bool {
        self.0 >= 0x20
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0 >> 4, self.0 & 0xF)
    }
}

impl FromStr for Version {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let half = |digits: &str| digits.parse::<u8>().ok().filter(|half| *half <= 0xF).ok_or(());
        let (version, revision) = text.split_once('.').ok_or(())?;
        Ok(Self(half(version)? << 4 | half(revision)?))
    }
}

spelled!(Version, "a version in quotes, such as \"1.3\"");

stored_as_number!(Version);
