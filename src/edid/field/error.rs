//! Why a description cannot become bytes.

use std::fmt;

use super::Step;
use crate::text::{listed, nearest};

/// A value in a description that cannot be encoded, and where it is.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{}: {problem}", if path.is_empty() { "the description" } else { path })]
#[non_exhaustive]
pub struct EncodeError {
    /// The field, such as `base.descriptors[0].h_sync`.
    pub path: String,
    /// What is wrong with it.
    pub problem: Box<Problem>,
}

impl EncodeError {
    /// Puts `step` in front of the path, as the error travels outwards.
    pub(crate) fn within(mut self, step: Step) -> Self {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        self.path = format!("{step}{dot}{}", self.path);
        self
    }
}

impl From<Problem> for EncodeError {
    fn from(problem: Problem) -> Self {
        Self { path: String::new(), problem: Box::new(problem) }
    }
}

/// The kinds of [`EncodeError`].
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum Problem {
    #[error("{value} does not fit; allowed: {range}")]
    #[non_exhaustive]
    OutOfRange { value: f64, range: Range },
    #[error("found {found}, expected {expected}")]
    #[non_exhaustive]
    WrongType { found: String, expected: String },
    #[error("missing; expected {expected}")]
    #[non_exhaustive]
    Missing { expected: String },
    #[error("unknown key {key:?}; {}", advice(key, known))]
    #[non_exhaustive]
    UnknownKey { key: String, known: Vec<&'static str> },
    #[error("unknown name {name:?}; {}", advice(name, known))]
    #[non_exhaustive]
    UnknownName { name: String, known: Vec<&'static str> },
    #[error("does not fit: the bytes that hold it are full")]
    NoRoom,
    #[error("sets bits of byte 0x{offset:02X} that another field sets differently")]
    #[non_exhaustive]
    Conflict { offset: usize },
    #[error("{0}")]
    Refused(String),
}

fn advice(typed: &str, known: &[&'static str]) -> String {
    let guess =
        nearest(typed, known.iter().copied()).map(|name| format!("did you mean {name:?}? "));
    format!("{}allowed: {}", guess.unwrap_or_default(), listed(known))
}

/// An error that says `reason`.
pub(crate) fn refuse<T>(reason: impl Into<String>) -> Result<T, EncodeError> {
    Err(Problem::Refused(reason.into()).into())
}

/// The numbers that a field can hold.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// The minimum.
    pub min: f64,
    /// The maximum.
    pub max: f64,
    /// The distance between neighbours.
    pub step: f64,
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.min, self.max)?;
        if self.step > 1.0 {
            write!(f, " in steps of {}", self.step)?;
        }
        Ok(())
    }
}

/// A value that was moved to the nearest one that the format can store.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rounding {
    /// The field.
    pub path: String,
    /// What the description said.
    pub given: f64,
    /// What the bytes now say.
    pub stored: f64,
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} is stored as {}, the nearest step", self.path, self.given, self.stored)
    }
}
