//! Changes that the user does not want to hear of.

use crate::edid::Field;
use crate::text::nearest;

/// Something to leave out of a comparison.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ignore {
    /// Every serial number and container id.
    Serial,
    /// The week and year of manufacture.
    Date,
    /// The field at this path, and all inside it.
    Path(String),
}

/// An [`Ignore::Path`] that is in neither EDID, and so is most likely misspelt.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("neither EDID has a field {path:?} to ignore; {}", nearest.as_ref().map_or("give serial, date or a path that diff prints".into(), |path| format!("did you mean {path}?")))]
#[non_exhaustive]
pub struct UnknownPath {
    /// What was given.
    pub path: String,
    /// The path that is most like it.
    pub nearest: Option<String>,
}

impl From<&str> for Ignore {
    fn from(text: &str) -> Self {
        match text {
            "serial" => Self::Serial,
            "date" => Self::Date,
            path => Self::Path(path.into()),
        }
    }
}

impl Ignore {
    pub(super) fn check_exists(&self, roots: [&Field; 2]) -> Result<(), UnknownPath> {
        let Self::Path(path) = self else { return Ok(()) };
        let paths = || {
            roots
                .into_iter()
                .flat_map(Field::walk)
                .map(|field| &*field.path)
                .filter(|path| !path.is_empty())
        };
        if paths().any(|known| known == path) {
            return Ok(());
        }
        Err(UnknownPath {
            path: path.clone(),
            nearest: nearest(path, paths().chain(["serial", "date"])).map(String::from),
        })
    }

    pub(super) fn covers(&self, old: Option<&Field>, new: Option<&Field>) -> bool {
        let mut sides = old.into_iter().chain(new);
        match self {
            Self::Serial => sides.all(Field::is_serial),
            Self::Date => sides.all(Field::is_date),
            Self::Path(path) => sides.any(|field| {
                field
                    .path
                    .strip_prefix(path)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
            }),
        }
    }
}
