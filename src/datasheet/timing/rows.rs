//! The rows of a timing table, each checked on its own.

use std::collections::BTreeMap;

use serde_json::json;

use super::entry::Entry;
use crate::datasheet::doubt::{Doubt, DoubtKind, Place};
use crate::datasheet::found::Found;
use crate::datasheet::vocabulary::Range;
use crate::panel::Limits;
use crate::timing::{Direction, Parameter, Part};

/// Recognition drops decimal points and joins digits. No real limit is this many times its typical
/// value, or this many times less.
const MAX_RECOGNISED_RATIO: f64 = 5.0;

/// How the pixels of a line are shared out, where the horizontal rows count clocks.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    /// How many pixels each clock carries.
    pub count: u8,
    /// The panel's width in pixels.
    pub width: f64,
}

pub(super) struct Rows<'a> {
    /// Each parameter's place and values. A row that is dropped keeps its place, without values.
    rows: BTreeMap<Parameter, (Place, Limits)>,
    found: &'a mut Found,
}

impl<'a> Rows<'a> {
    pub fn new(found: &'a mut Found) -> Self {
        Self { rows: BTreeMap::new(), found }
    }

    pub fn enter(&mut self, &Entry { parameter, limits, row }: &Entry) {
        let key = parameter.key();
        if let Some((first, known)) = self.rows.get(&parameter) {
            if *known != limits {
                let message = format!("{key} is given again; only {first} is read");
                self.doubt([parameter], row.place, message);
            }
            return;
        }
        if parameter.part() != Some(Part::Active) {
            self.found.check_cells(&path(parameter), row);
        }
        self.rows.insert(parameter, (row.place, limits));
        if row.is_misaligned && parameter.part() != Some(Part::Active) {
            self.leave_out(parameter, "its numbers do not line up with the columns");
        } else if !limits.is_rising() {
            self.leave_out(parameter, "its values are not in rising order");
            if let Some(doubt) = self.found.doubts.last_mut().filter(|_| !row.place.recognised) {
                doubt.contradicted = Some(path(parameter));
            }
        } else if let Some(fault) = fault(parameter, limits, row.place.recognised) {
            self.leave_out(parameter, fault);
        }
    }

    pub fn get(&self, parameter: Parameter) -> Limits {
        self.rows.get(&parameter).map_or(Limits::NONE, |(_, limits)| *limits)
    }

    pub fn count(&self, axis: Direction, part: Part) -> Limits {
        self.get(Parameter::Length(axis, part))
    }

    pub fn active(&self, axis: Direction) -> Option<f64> {
        self.count(axis, Part::Active).nominal()
    }

    pub fn has_row(&self, parameter: Parameter) -> bool {
        self.rows.contains_key(&parameter)
    }

    pub fn is_recognised(&self, parameter: Parameter) -> bool {
        self.rows.get(&parameter).is_some_and(|(place, _)| place.recognised)
    }

    pub fn rename(&mut self, from: Parameter, to: Parameter) {
        let row = self.rows.remove(&from);
        self.rows.extend(row.map(|row| (to, row)));
    }

    pub fn exchange(&mut self, one: Parameter, other: Parameter) {
        let rows = [(other, self.rows.remove(&one)), (one, self.rows.remove(&other))];
        self.rows.extend(rows.into_iter().filter_map(|(to, row)| Some((to, row?))));
    }

    /// Notes that the sheet may have other limits for `parameters` than those that are read.
    pub fn doubt(
        &mut self,
        parameters: impl IntoIterator<Item = Parameter>,
        place: Place,
        message: String,
    ) {
        let doubt = Doubt::new(DoubtKind::Timing, message).at(place);
        self.found.doubts.push(parameters.into_iter().map(path).fold(doubt, Doubt::about));
    }

    /// Says something about a row, and keeps it.
    pub fn remark(&mut self, parameter: Parameter, message: &str) {
        let doubt = Doubt::new(DoubtKind::Timing, message);
        self.found.doubts.push(match self.rows.get(&parameter) {
            Some((place, _)) => doubt.at(*place),
            None => doubt,
        });
    }

    /// The same, where no verdict should rest on the row unawares.
    pub fn question(&mut self, parameter: Parameter, message: &str) {
        self.remark(parameter, message);
        self.found.doubts.last_mut().into_iter().for_each(|it| it.keys.push(path(parameter)));
    }

    pub fn leave_out(&mut self, parameter: Parameter, reason: &str) {
        let (key, limits) = (parameter.key(), self.get(parameter));
        if limits != Limits::NONE {
            self.question(parameter, &format!("{key} ({limits}) is left out: {reason}"));
            self.rows.entry(parameter).and_modify(|(_, limits)| *limits = Limits::NONE);
        }
    }

    /// Enters a way of counting that follows from the row of `parameter`.
    pub fn set_convention(&mut self, key: &str, value: serde_json::Value, parameter: Parameter) {
        if let Some((place, _)) = self.rows.get(&parameter) {
            self.found.set(&format!("timing.{key}"), value, *place);
        }
    }

    /// Hands the rows that are left to the panel file.
    pub fn finish(self, channels: Option<Channels>) {
        for (parameter, (place, limits)) in self.rows {
            let Some(nominal) = limits.nominal() else { continue };
            let value = match (parameter, channels) {
                (Parameter::Length(Direction::H, Part::Active), Some(it)) => json!(it.width as u32),
                _ if parameter.part() == Some(Part::Active) => json!(nominal as u32),
                _ => json!(limits),
            };
            self.found.set(&path(parameter), value, place);
        }
    }
}

fn path(parameter: Parameter) -> String {
    format!("timing.{}", parameter.key())
}

/// Why a row cannot be right, whatever the others say.
fn fault(parameter: Parameter, limits: Limits, is_recognised: bool) -> Option<&'static str> {
    let is_spread = |ratio: f64| limits.values().any(|a| limits.values().any(|b| a > b * ratio));
    // Blanking may span a wide range. Clocks, rates and totals do not.
    let is_narrow = !matches!(
        parameter,
        Parameter::Length(_, Part::Blank | Part::Front | Part::Sync | Part::Back)
    );
    let plausible = match parameter {
        Parameter::Length(_, Part::Active) => Range::new(64.0, 65535.0),
        Parameter::Length(..) => Range::new(0.0, 65535.0),
        Parameter::Refresh => Range::new(1.0, 1000.0),
        _ => Range::new(1.0, 5000.0),
    };
    if !plausible.holds(limits) {
        Some("no panel has such a value")
    } else if parameter.direction().is_some() && limits.values().any(|value| value.fract() != 0.0) {
        Some("it is not a whole number of clocks or lines")
    } else if parameter.part() == Some(Part::Active) && limits.typ.is_none() && is_spread(1.0) {
        Some("it is not one number")
    } else if is_recognised && is_narrow && is_spread(MAX_RECOGNISED_RATIO) {
        Some("its values are too far apart to have been recognised rightly")
    } else {
        None
    }
}
