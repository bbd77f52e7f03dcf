//! A kind of defect, with a stable name.

use std::fmt;

use serde::Serialize;

/// How much a finding matters, least first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing.
    Note,
    /// It breaks a standard or disagrees with the datasheet, and displays ship like that.
    Warning,
    /// The data is damaged, a timing cannot be driven, or a limit is broken.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A kind of defect.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its name, which never changes.
    pub name: &'static str,
    /// The severity of its findings.
    pub severity: Severity,
    pub(crate) doc_comment: &'static str,
}

/// A name that no rule has.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("no rule is called {name:?}; the nearest is {nearest}")]
#[non_exhaustive]
pub struct UnknownRule {
    /// What was given.
    pub name: String,
    /// The rule whose name is most like it.
    pub nearest: &'static str,
}

impl Rule {
    /// What the defect is, why it matters and how to repair it.
    pub fn explanation(&self) -> &'static str {
        self.doc_comment.trim()
    }
}

impl std::str::FromStr for &'static Rule {
    type Err = UnknownRule;

    fn from_str(name: &str) -> Result<Self, UnknownRule> {
        Rule::named(name)
    }
}

/// The `RULES` of several files.
pub(crate) type RuleSets = &'static [&'static [&'static Rule]];

/// Declares a file's rules and its `RULES` list. Each doc comment is the user's explanation.
macro_rules! rules {
    ($($(#[doc = $line:literal])+ $constant:ident: $severity:ident = $name:literal;)+) => {
        $(
            $(#[doc = $line])+
            pub(crate) static $constant: &$crate::check::Rule = &$crate::check::Rule {
                name: $name,
                severity: $crate::check::Severity::$severity,
                doc_comment: concat!($($line),+),
            };
        )+
        pub(crate) static RULES: &[&$crate::check::Rule] = &[$($constant),+];
    };
}

pub(crate) use rules;
