//! One limit that a timing is to meet, and whose it is.

use std::fmt;

use crate::panel::Limits;
use crate::timing::Parameter;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Demand {
    pub parameter: Parameter,
    pub bound: Bound,
    /// Who makes it. Empty for one that is dropped if it cannot be met, and so is never named.
    pub owner: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Min(f64),
    Max(f64),
    MultipleOf(u8),
}

impl Demand {
    pub fn between(parameter: Parameter, limits: Limits, owner: &str) -> Vec<Self> {
        let bounds = [limits.min.map(Bound::Min), limits.max.map(Bound::Max)];
        bounds
            .into_iter()
            .flatten()
            .map(|bound| Self { parameter, bound, owner: owner.into() })
            .collect()
    }

    /// The minimum and maximum that `demands` leave for `parameter`.
    pub fn limits(demands: &[Self], parameter: Parameter) -> Limits {
        let own = demands.iter().filter(|demand| demand.parameter == parameter);
        own.fold(Limits::NONE, |all, demand| match demand.bound {
            Bound::Min(min) => all.and(Limits::between(Some(min), None)),
            Bound::Max(max) => all.and(Limits::between(None, Some(max))),
            Bound::MultipleOf(_) => all,
        })
    }
}

impl fmt::Display for Demand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { parameter, bound, owner } = self;
        let unit = parameter.unit();
        match bound {
            Bound::Min(min) => write!(f, "{parameter} at least {min} {unit} ({owner})"),
            Bound::Max(max) => write!(f, "{parameter} at most {max} {unit} ({owner})"),
            Bound::MultipleOf(factor) => write!(f, "{parameter} a multiple of {factor} ({owner})"),
        }
    }
}
