//! The rows of a timing table, each checked on its own.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use super::grid::{Cells, Row};
use super::label::{Axis, Part};
use crate::datasheet::{Doubt, DoubtKind};
use crate::panel::Limits;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Parameter {
    Clock,
    Refresh,
    Count(Axis, Part),
}

/// Its key in a panel file.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clock => f.write_str("pixel_clock_mhz"),
            Self::Refresh => f.write_str("refresh_hz"),
            Self::Count(axis, part) => f.write_str(&format!("{axis:?}_{part:?}").to_lowercase()),
        }
    }
}

impl Parameter {
    /// What any panel might have. A number beyond this is in another unit, or is misread.
    fn plausible(self) -> RangeInclusive<f64> {
        match self {
            Self::Clock => 1.0..=5000.0,
            Self::Refresh => 1.0..=1000.0,
            Self::Count(_, Part::Active | Part::Total) => 64.0..=65535.0,
            Self::Count(..) => 0.0..=65535.0,
        }
    }

    fn is_active(self) -> bool {
        matches!(self, Self::Count(_, Part::Active))
    }
}

pub(super) struct Sheet<'a> {
    /// Each parameter's line and values. A row that is dropped keeps its place, without values.
    rows: BTreeMap<Parameter, (usize, Limits)>,
    doubts: &'a mut Vec<Doubt>,
}

impl<'a> Sheet<'a> {
    pub fn new(doubts: &'a mut Vec<Doubt>) -> Self {
        Self { rows: BTreeMap::new(), doubts }
    }

    pub fn enter(&mut self, parameter: Parameter, row: &Row, scale: f64) {
        let [min, typ, max] = match row.cells {
            Cells::Placed(values) => values,
            Cells::Between(value) if parameter.is_active() => [None, Some(value), None],
            _ => [None; 3],
        };
        let limits = Limits { min, typ, max }.map(|value| value * scale);
        if let Some((first, known)) = self.rows.get(&parameter) {
            if *known != limits {
                let message = format!("{parameter} is given again; only line {first} is read");
                self.doubts.push(Doubt::new(DoubtKind::Timing, message).on(row.line));
            }
            return;
        }
        self.rows.insert(parameter, (row.line, limits));
        if limits == Limits::NONE {
            self.remark(
                parameter,
                &format!("{parameter} is left out: its numbers do not line up with the columns"),
            );
        } else if let Some(fault) = fault(parameter, limits) {
            self.leave_out(parameter, fault);
        }
    }

    pub fn get(&self, parameter: Parameter) -> Limits {
        self.rows.get(&parameter).map_or(Limits::NONE, |(_, limits)| *limits)
    }

    pub fn count(&self, axis: Axis, part: Part) -> Limits {
        self.get(Parameter::Count(axis, part))
    }

    pub fn active(&self, axis: Axis) -> Option<f64> {
        self.count(axis, Part::Active).nominal()
    }

    pub fn has_row(&self, parameter: Parameter) -> bool {
        self.rows.contains_key(&parameter)
    }

    pub fn rename(&mut self, from: Parameter, to: Parameter) {
        let row = self.rows.remove(&from);
        self.rows.extend(row.map(|row| (to, row)));
    }

    /// Says something about a row, and keeps it.
    pub fn remark(&mut self, parameter: Parameter, message: &str) {
        let line = self.rows.get(&parameter).map(|(line, _)| *line);
        self.doubts.push(Doubt { line, ..Doubt::new(DoubtKind::Timing, message) });
    }

    pub fn leave_out(&mut self, parameter: Parameter, reason: &str) {
        let limits = self.get(parameter);
        if limits != Limits::NONE {
            self.remark(parameter, &format!("{parameter} ({limits}) is left out: {reason}"));
            self.rows.entry(parameter).and_modify(|(_, limits)| *limits = Limits::NONE);
        }
    }
}

fn fault(parameter: Parameter, limits: Limits) -> Option<&'static str> {
    let values: Vec<_> = [limits.min, limits.typ, limits.max].into_iter().flatten().collect();
    if !values.is_sorted() {
        Some("its values are not in rising order")
    } else if !values.iter().all(|value| parameter.plausible().contains(value)) {
        Some("no panel has such a value")
    } else if matches!(parameter, Parameter::Count(..)) && values.iter().any(|v| v.fract() != 0.0) {
        Some("it is not a whole number of clocks or lines")
    } else if parameter.is_active() && limits.typ.is_none() && values.first() != values.last() {
        Some("it is not one number")
    } else {
        None
    }
}
