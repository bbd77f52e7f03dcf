//! What an import says beside its values: where each stands, and what is in doubt.

use std::fmt;

use serde::Serialize;

/// Where something stands in a datasheet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Place {
    /// The page of a PDF, from 1.
    pub page: Option<usize>,
    /// The line of a text.
    pub line: Option<usize>,
    /// Whether it was read from a picture, by text recognition.
    pub recognised: bool,
    /// How far down its page it stands.
    #[serde(skip)]
    pub(crate) y_points: u16,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.page.iter().try_for_each(|page| write!(f, "page {page}"))?;
        self.line.iter().try_for_each(|line| write!(f, "line {line}"))?;
        f.write_str(if self.recognised { ", recognised" } else { "" })
    }
}

/// Something that could not be read, or that the datasheet gives in two ways.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Doubt {
    /// What it is about.
    pub kind: DoubtKind,
    /// The line of the text.
    pub line: Option<usize>,
    /// The byte of the EDID.
    pub offset: Option<usize>,
    /// What was found, and what was made of it.
    pub message: String,
    /// The page of the PDF.
    pub page: Option<usize>,
    /// The keys of the panel file that are left out or uncertain because of it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<String>,
    /// The key of the panel file whose row was left out because the sheet contradicts itself.
    #[serde(skip)]
    pub(crate) contradicted: Option<String>,
}

/// What a [`Doubt`] is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DoubtKind {
    /// A part of the panel, such as its name, its EDID or its timing table, was not found.
    Missing,
    /// The datasheet prints a byte, or the whole EDID, in ways that disagree.
    Disagreement,
    /// The EDID has unread bytes, a wrong checksum or too few blocks.
    Damage,
    /// A row of the timing table is left out, or is at odds with another.
    Timing,
    /// Any other value is left out, or needs a second look.
    Value,
}

impl Doubt {
    pub(super) fn new(kind: DoubtKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            line: None,
            offset: None,
            message,
            page: None,
            keys: Vec::new(),
            contradicted: None,
        }
    }

    pub(crate) fn cut_short() -> Self {
        Self::new(
            DoubtKind::Value,
            "the PDF is cut short, so pages may be missing; download it again",
        )
    }

    pub(super) fn about(mut self, key: impl Into<String>) -> Self {
        self.keys.push(key.into());
        self
    }

    pub(super) fn at(self, place: Place) -> Self {
        Self { line: place.line, page: place.page, ..self }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.page.iter().try_for_each(|page| write!(f, "page {page}: "))?;
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}
