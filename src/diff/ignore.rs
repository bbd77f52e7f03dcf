//! Changes that the user does not want to hear of.

use std::convert::Infallible;
use std::str::FromStr;

use super::{Change, fields};
use crate::edid::{Edid, Field, Impact};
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
    /// The HDMI physical address, which differs from one input of a display to the next.
    Port,
    /// Every change that has this impact.
    Impact(Impact),
}

/// An [`Ignore::Path`] that is on neither side, and so is most likely misspelt.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("neither side has a field {path:?} to ignore; {}", nearest.as_ref().map_or("give an impact such as picture, or serial, date, port or a path that diff prints".into(), |path| format!("did you mean {path}?")))]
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
            "port" => Self::Port,
            _ => match Impact::ALL.iter().find(|impact| impact.name() == text) {
                Some(impact) => Self::Impact(*impact),
                None => Self::Path(text.into()),
            },
        }
    }
}

impl FromStr for Ignore {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

/// The path of every field.
pub(super) fn paths_in<'a>(edids: impl IntoIterator<Item = &'a Edid>) -> Vec<String> {
    let roots: Vec<_> = edids.into_iter().map(Edid::fields).collect();
    roots.iter().flat_map(Field::walk).map(|field| field.path.clone()).collect()
}

/// Refuses a path that neither is nor holds one of the `known`.
pub(super) fn check_exist(
    ignore: &[Ignore],
    known: impl FnOnce() -> Vec<String>,
) -> Result<(), UnknownPath> {
    let known = std::cell::LazyCell::new(known);
    let known = || known.iter().map(String::as_str).filter(|path| !path.is_empty());
    let words = || Impact::ALL.iter().map(|it| it.name()).chain(["serial", "date", "port"]);
    ignore.iter().try_for_each(|ignore| match ignore {
        Ignore::Path(path) if !known().any(|known| ignore.covers_path(known)) => Err(UnknownPath {
            path: path.clone(),
            nearest: nearest(path, known().chain(words().map(|word| -> &str { word })))
                .map(String::from),
        }),
        _ => Ok(()),
    })
}

impl Ignore {
    pub(super) fn covers(&self, old: Option<&Field>, new: Option<&Field>) -> bool {
        let mut sides = old.into_iter().chain(new);
        match self {
            Self::Serial => sides.all(Field::is_serial),
            Self::Date => sides.all(Field::is_date),
            Self::Port => sides.all(|field| field.key == "physical_address"),
            Self::Impact(impact) => fields::impact(old, new) == *impact,
            Self::Path(_) => sides.any(|field| self.covers_path(&field.path)),
        }
    }

    /// Whether it covers a change to a panel's fact, which is no field of an EDID.
    pub(super) fn covers_fact(&self, change: &Change) -> bool {
        *self == Self::Impact(change.impact) || self.covers_path(&change.path)
    }

    pub(super) fn covers_path(&self, path: &str) -> bool {
        let Self::Path(own) = self else { return false };
        path.strip_prefix(own).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
    }
}
