//! Where something is written, and what is wrong there.

use std::fmt;
use std::sync::Arc;

/// A line of a file, or of a file that it includes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Place {
    /// `None` for the file that was named.
    pub file: Option<Arc<str>>,
    /// From 1. A compiled tree has no lines.
    pub line: Option<usize>,
    /// Tells apart the branches of each `#if` that the file does not decide.
    pub branch: Option<usize>,
}

impl Place {
    pub fn line(line: usize) -> Self {
        Self { line: Some(line), ..Self::default() }
    }

    pub fn mistake(&self, reason: impl Into<String>) -> Mistake {
        Mistake { place: self.clone(), reason: reason.into() }
    }
}

/// Text that cannot be read, or that deserves a warning.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mistake {
    pub place: Place,
    pub reason: String,
}

/// A mistake whose place is not known yet.
impl From<String> for Mistake {
    fn from(reason: String) -> Self {
        Self { place: Place::default(), reason }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.file.iter().try_for_each(|file| write!(f, "in {file}: "))?;
        self.place.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.reason)
    }
}
