//! One row of a datasheet's table.

use serde::{Deserialize, Serialize};

/// The least, typical and greatest value. Each is `None` where the datasheet leaves it open.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "limits such as { min = 1, typ = 2, max = 3 }")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Limits {
    pub min: Option<f64>,
    pub typ: Option<f64>,
    pub max: Option<f64>,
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
