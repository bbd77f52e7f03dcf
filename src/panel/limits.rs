//! One row of a datasheet's table.

use std::fmt;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::text::{listed, plain_number, rounded};

/// The minimum, typical and maximum value. Each is `None` where the datasheet leaves it open.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, expecting = "limits such as { min = 1, typ = 2, max = 3 }")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Limits {
    #[serde(serialize_with = "plain", deserialize_with = "finite")]
    pub min: Option<f64>,
    #[serde(serialize_with = "plain", deserialize_with = "finite")]
    pub typ: Option<f64>,
    #[serde(serialize_with = "plain", deserialize_with = "finite")]
    pub max: Option<f64>,
}

fn plain<S: Serializer>(number: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match number {
        Some(number) => plain_number(number, serializer),
        None => serializer.serialize_none(),
    }
}

/// TOML can spell `nan`, against which every comparison would pass.
pub(super) fn finite<'de, D: Deserializer<'de>>(source: D) -> Result<Option<f64>, D::Error> {
    match Option::<f64>::deserialize(source)? {
        Some(number) if !number.is_finite() => {
            Err(D::Error::custom("give a number, or leave the key out"))
        }
        number => Ok(number),
    }
}

impl Limits {
    pub(crate) const NONE: Self = Self { min: None, typ: None, max: None };

    pub(crate) const fn between(min: Option<f64>, max: Option<f64>) -> Self {
        Self { min, typ: None, max }
    }

    pub(crate) const fn exactly(value: Option<f64>) -> Self {
        Self { min: value, typ: value, max: value }
    }

    /// How far `value` is from the nearer limit: negative outside, `None` without any limit.
    pub fn margin(&self, value: f64) -> Option<f64> {
        let margins = [self.min.map(|min| value - min), self.max.map(|max| max - value)];
        margins.into_iter().flatten().reduce(f64::min)
    }

    /// Whether `value` breaks no limit.
    pub(crate) fn admits(&self, value: f64) -> bool {
        self.min.is_none_or(|min| value >= min) && self.max.is_none_or(|max| value <= max)
    }

    /// The admitted value that is nearest to `value`.
    pub(crate) fn nearest(&self, value: f64) -> f64 {
        value.max(self.min.unwrap_or(value)).min(self.max.unwrap_or(f64::MAX))
    }

    /// The one figure that stands for the row.
    pub(crate) fn nominal(&self) -> Option<f64> {
        self.typ.or(self.max).or(self.min)
    }

    /// The maximum, or else the typical value.
    pub(crate) fn highest(&self) -> Option<f64> {
        self.max.or(self.typ)
    }

    /// Whether the values that are given are in order.
    pub(crate) fn is_rising(&self) -> bool {
        self.values().is_sorted()
    }

    /// Without the noise that arithmetic leaves, as in 3.5999999999999996.
    pub(crate) fn rounded(self) -> Self {
        self.map(|value| value)
    }

    /// Converts each value, and rounds it to six decimals.
    pub(crate) fn map(self, convert: impl Fn(f64) -> f64) -> Self {
        let convert = |value: Option<f64>| value.map(|value| rounded(convert(value), 6));
        Self { min: convert(self.min), typ: convert(self.typ), max: convert(self.max) }
    }

    /// What meets both. The typical value is this row's, if it has one.
    pub(crate) fn and(self, other: Self) -> Self {
        Self {
            min: self.min.into_iter().chain(other.min).reduce(f64::max),
            typ: self.typ.or(other.typ),
            max: self.max.into_iter().chain(other.max).reduce(f64::min),
        }
    }

    /// The values that are given, from the minimum on.
    pub(crate) fn values(&self) -> impl Iterator<Item = f64> + use<> {
        [self.min, self.typ, self.max].into_iter().flatten()
    }

    /// Each column's name and value.
    pub(crate) fn columns(&self) -> [(&'static str, Option<f64>); 3] {
        [("min", self.min), ("typ", self.typ), ("max", self.max)]
    }
}

/// "min 3, typ 3.3, max 3.6", without the columns that are open.
impl fmt::Display for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = self.columns().map(|(name, value)| Some(format!("{name} {}", value?)));
        f.write_str(&listed(given.into_iter().flatten()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typical_value_alone_is_no_limit() {
        assert_eq!(Limits { typ: Some(60.0), ..Limits::NONE }.margin(48.0), None);
    }

    #[test]
    fn the_margin_is_to_the_nearer_limit() {
        let limits = Limits::between(Some(10.0), Some(20.0));
        assert_eq!(
            [9.0, 10.0, 18.0].map(|value| limits.margin(value)),
            [Some(-1.0), Some(0.0), Some(2.0)]
        );
    }
}
