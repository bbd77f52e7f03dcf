//! The values of an [`Edit`](super::Edit) that are two numbers.

use std::str::FromStr;

use crate::ParseError;

/// A width and a height, read from `344x194` or `344 x 194 mm`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct PictureSize {
    /// For [`Edit::size_mm`](super::Edit::size_mm).
    pub mm: (u16, u16),
}

/// A minimum and a maximum, read from `48-144` or `48-144 Hz`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct RefreshRange {
    /// For [`Edit::vrr_hz`](super::Edit::vrr_hz).
    pub hz: (u16, u16),
}

fn pair(text: &str, unit: &str, separators: &[char]) -> Option<(u16, u16)> {
    let text = text.to_lowercase();
    let (first, second) = text.trim_end_matches(unit).split_once(separators)?;
    first.trim().parse().ok().zip(second.trim().parse().ok())
}

impl FromStr for PictureSize {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let expected = "the width and height in whole millimetres, such as 344x194";
        pair(text, "mm", &['x']).map(|mm| Self { mm }).ok_or(ParseError::new(text, expected))
    }
}

impl FromStr for RefreshRange {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let expected = "two whole rates in Hz, such as 48-144";
        pair(text, "hz", &['-', '–']).map(|hz| Self { hz }).ok_or(ParseError::new(text, expected))
    }
}
