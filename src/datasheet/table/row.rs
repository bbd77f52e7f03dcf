//! One row of a table.

use crate::datasheet::doubt::Place;
use crate::datasheet::vocabulary::{Unit, Words};
use crate::panel::Limits;

// The two sides in [`Row::shared`] and [`Row::near_units`].
pub(crate) const ABOVE: usize = 0;
pub(crate) const BELOW: usize = 1;

#[derive(Clone)]
pub(crate) struct Row {
    /// Which of the sheet's lines holds its values.
    pub index: usize,
    pub place: Place,
    /// Its name, symbol and conditions, with the lines that they wrap onto.
    pub label: String,
    /// The words of the label, and the topics of the section.
    pub words: Words,
    /// What stands between it and the rows above and below, as in a cell that they share.
    pub shared: [String; 2],
    /// Its minimum, typical and maximum cell, if it stands under such headings.
    pub cells: Option<[String; 3]>,
    /// Otherwise all that follows the label, with a tab between cells.
    pub phrase: String,
    /// What follows the values and the unit, under such headings.
    pub remark: String,
    /// The numbers as they are printed.
    pub limits: Limits,
    /// Whether a number stands between two columns.
    pub is_misaligned: bool,
    pub unit: Option<Unit>,
    /// The nearest units above and below, if it has none: one may be printed once for several rows.
    pub near_units: [Option<Unit>; 2],
}

impl Row {
    /// Its own unit, or else those that it may share.
    pub fn units(&self) -> impl Iterator<Item = Unit> {
        let units = if self.unit.is_some() { [self.unit, None] } else { self.near_units };
        units.into_iter().flatten()
    }

    pub fn has_numbers(&self) -> bool {
        self.limits != Limits::NONE
    }

    /// The numbers in `wanted`, if the row's own unit or else the one that it shares converts.
    pub fn limits_in(&self, wanted: Unit) -> Option<Limits> {
        let mut units = self.units().filter(|unit| unit.dimension == wanted.dimension);
        let unit = units.next().filter(|first| units.all(|other| other == *first))?;
        Some(self.limits.map(|value| value * unit.scale / wanted.scale))
    }

    /// What `meaning` makes of the label, or else of the label with what the row shares.
    pub fn understood<T: PartialEq>(&self, meaning: impl Fn(&Words) -> Option<T>) -> Option<T> {
        meaning(&self.words).or_else(|| self.understood_with_shared(meaning))
    }

    /// What `meaning` makes of the label together with what the row shares, unless the text above
    /// and the text below lead two ways.
    pub fn understood_with_shared<T: PartialEq>(
        &self,
        meaning: impl Fn(&Words) -> Option<T>,
    ) -> Option<T> {
        let [above, below] = &self.shared;
        let with = |text: &String| meaning(&Words::new(text).and(&self.words));
        let mut options =
            [above, below].into_iter().filter(|text| !text.is_empty()).filter_map(with);
        match options.next() {
            Some(first) => options.all(|other| other == first).then_some(first),
            None if above.is_empty() || below.is_empty() => None,
            None => with(&format!("{above} {below}")),
        }
    }
}
