//! Values that are calibrated for each unit, and so may differ a little.

use std::str::FromStr;

use super::Order;
use super::specimen::Sample;
use crate::diff::{Change, Ignore};

/// A lot has a few populations. What lies outside this many is not worth a pass over all for each.
const MAX_CLUSTERS: usize = 16;

/// So that 0.3225 is within 0.01 of 0.3125, as it is not in floating point.
const ROUNDING: f64 = 1e-9;

/// How far each number at or under a path may be from the reference's, written `PATH=DELTA`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// The field, or a group of them, as in the description.
    pub path: String,
    /// In the unit of each field.
    pub delta: f64,
}

/// Text that is no [`Tolerance`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("give a path and a number from 0 up, as in base.chromaticity=0.01")]
#[non_exhaustive]
pub struct ToleranceError;

impl FromStr for Tolerance {
    type Err = ToleranceError;

    fn from_str(text: &str) -> Result<Self, ToleranceError> {
        let (path, delta) = text.split_once('=').ok_or(ToleranceError)?;
        let delta = delta.trim().parse().ok().filter(|it| (0.0..f64::INFINITY).contains(it));
        Ok(Self { path: path.trim().into(), delta: delta.ok_or(ToleranceError)? })
    }
}

impl Tolerance {
    pub(super) fn covers(&self, path: &str) -> bool {
        Ignore::Path(self.path.clone()).covers_path(path)
    }
}

impl Order {
    /// Of several tolerances, that with the longest path holds.
    pub(super) fn tolerance_at(&self, path: &str) -> Option<f64> {
        let covering = self.tolerances.iter().filter(|tolerance| tolerance.covers(path));
        covering.max_by_key(|tolerance| tolerance.path.len()).map(|tolerance| tolerance.delta)
    }

    pub(super) fn tolerates(&self, change: &Change) -> bool {
        let reading = self.tolerance_at(&change.path).zip(change.new.as_f64());
        let reading = reading.map(|(delta, value)| ToleratedValue { value, delta });
        reading.zip(change.old.as_f64()).is_some_and(|(reading, old)| reading.is_near(old))
    }
}

/// One unit's number, and its tolerance.
#[derive(Debug, Clone, Copy)]
pub(super) struct ToleratedValue {
    pub value: f64,
    pub delta: f64,
}

impl ToleratedValue {
    fn is_near(self, centre: f64) -> bool {
        (self.value - centre).abs() <= self.delta + ROUNDING
    }
}

/// Samples that are within tolerance of one centre, by their indices.
pub(super) struct Cluster {
    /// The one that stands for them.
    pub head: usize,
    pub members: Vec<usize>,
}

/// Sorts `samples` into those near `reference`, if there is one, and then around typical ones.
pub(super) fn clusters(samples: &[Sample], reference: Option<&Sample>) -> Vec<Cluster> {
    let (mut rest, mut clusters) = (Vec::from_iter(0..samples.len()), Vec::new());
    let take_near = |rest: &mut Vec<usize>, centre: &Sample| {
        let is_near = |index: &mut usize| {
            let own = &samples[*index].readings;
            own.len() == centre.readings.len()
                && own.iter().zip(&centre.readings).all(|(own, centre)| own.is_near(centre.value))
        };
        Vec::from_iter(rest.extract_if(.., is_near))
    };
    let members = reference.map(|centre| take_near(&mut rest, centre)).unwrap_or_default();
    clusters.extend(members.first().copied().map(|head| Cluster { head, members }));
    while let Some(head) = most_typical(samples, &rest).filter(|_| clusters.len() < MAX_CLUSTERS) {
        clusters.push(Cluster { head, members: take_near(&mut rest, &samples[head]) });
    }
    clusters.extend(rest.into_iter().map(|head| Cluster { head, members: vec![head] }));
    clusters
}

/// The one `among` the samples that is nearest to their medians. The first would do badly if it lay
/// at the edge.
fn most_typical(samples: &[Sample], among: &[usize]) -> Option<usize> {
    let median = |field: usize| {
        let readings = among.iter().filter_map(|index| samples[*index].readings.get(field));
        let mut values = Vec::from_iter(readings.map(|reading| reading.value));
        let middle = (values.len() - 1) / 2;
        *values.select_nth_unstable_by(middle, f64::total_cmp).1
    };
    let medians = Vec::from_iter((0..samples[*among.first()?].readings.len()).map(median));
    let distance = |index: &usize| {
        let pairs = samples[*index].readings.iter().zip(&medians);
        pairs
            .map(|(own, median)| (own.value - median).abs() / (own.delta + ROUNDING))
            .fold(0.0, f64::max)
    };
    among.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
