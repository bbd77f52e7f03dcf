//! Parsing one of a fixed list of names.

use super::listed;

/// Text that is none of the names, or not of the form, that a value may have.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("found {text:?}, expected {expected}")]
#[non_exhaustive]
pub struct ParseError {
    /// What was given.
    pub text: String,
    /// What it may be.
    pub expected: String,
}

impl ParseError {
    pub(crate) fn new(text: &str, expected: impl Into<String>) -> Self {
        Self { text: text.into(), expected: expected.into() }
    }
}

/// The one of `all` that is called `text`, in any letter case.
pub(crate) fn named<T: Copy>(
    text: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, ParseError> {
    let found = all.iter().copied().find(|it| name(*it).eq_ignore_ascii_case(text));
    found.ok_or_else(|| {
        ParseError::new(text, format!("one of: {}", listed(all.iter().copied().map(name))))
    })
}
