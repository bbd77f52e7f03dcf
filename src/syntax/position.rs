//! Where something is written, and what is wrong there.

use std::fmt;
use std::sync::Arc;

/// A line of a file, or of a file that it includes.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Position {
    /// `None` for the file that was named.
    pub file: Option<Arc<str>>,
    /// From 1. A compiled tree has no lines.
    pub line: Option<usize>,
    /// The innermost `#if` around it that the file does not decide.
    pub branch: Option<Branch>,
}

/// One branch of an `#if` that the file does not decide.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Branch {
    /// The number of the `#if` in its file.
    pub condition: usize,
    pub number: usize,
}

impl Position {
    pub fn line(line: usize) -> Self {
        Self { line: Some(line), ..Self::default() }
    }

    pub fn mistake(&self, reason: impl Into<String>) -> Mistake {
        Mistake { position: self.clone(), reason: reason.into() }
    }

    pub(super) fn missing_include(&self, name: &str) -> Mistake {
        self.mistake(format!("{name} is not beside this file, so what it sets was not applied"))
    }
}

/// Text that cannot be read, or that deserves a warning.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Mistake {
    pub position: Position,
    pub reason: String,
}

/// A mistake whose position is not known yet.
impl From<String> for Mistake {
    fn from(reason: String) -> Self {
        Self { position: Position::default(), reason }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.position.file.iter().try_for_each(|file| write!(f, "in {file}: "))?;
        self.position.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.reason)
    }
}
