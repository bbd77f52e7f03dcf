//! How a heading divides the lines under it into label, values, unit and remark.

use super::columns::nearest;
use super::heading::{Heading, Set};
use crate::datasheet::quantity::{self, MAX, MIN, TYP, is_value};
use crate::datasheet::vocabulary::{HeadingKind, Unit};
use crate::datasheet::words::{Line, Span, Word, joined};

/// The words of a line, by the kind of column that they stand under.
#[derive(Default)]
pub(super) struct Parted {
    pub label: String,
    pub cells: [String; 3],
    pub unit: Option<Unit>,
    pub remark: String,
    /// Whether a number stands between two columns.
    pub is_astray: bool,
}

impl Heading {
    /// Divides a line for one set of columns. `shift` carries from row to row how many cells a
    /// converter has moved them to the right.
    pub fn part(&self, set: usize, line: &Line, shift: &mut i8) -> Parted {
        let own = &self.sets[set];
        let words = self.words_for(set, line);
        let mut slots = match (self.is_divided, self.is_aligned) {
            (true, _) => self.by_cell(own, &words, shift),
            (false, true) => self.by_position(own, &words),
            (false, false) => vec![None; words.len()],
        };
        let numbers_in = |column| {
            words
                .iter()
                .zip(&slots)
                .filter(|(word, slot)| {
                    slot.is_some_and(|(own, _)| own == column) && is_value(&word.text)
                })
                .count()
        };
        let is_astray = |slots: &[Slot]| {
            words.iter().zip(slots).any(|(word, slot)| {
                slot.is_some_and(|(_, is_between)| is_between)
                    && quantity::of_cell(&word.text).is_some()
            })
        };
        if !self.is_divided
            && (!self.is_aligned
                || is_astray(&slots)
                || (0..3).any(|column| numbers_in(column) > 1))
        {
            slots = self.in_order(own, &words).unwrap_or(slots);
        }
        let mut parted = Parted { is_astray: is_astray(&slots), ..Parted::default() };
        let first_value = slots.iter().position(Option::is_some);
        for (index, (word, slot)) in words.iter().zip(&slots).enumerate() {
            let is_after = first_value
                .map_or(self.is_aligned && word.span.left > own.zone.left, |first| index > first);
            let kind = nearest(self.others.iter().map(|(_, span)| *span), word.span)
                .map(|(at, _)| self.others[at]);
            let kind = kind
                .filter(|(_, span)| !self.is_divided || span.overlaps(word.span))
                .map(|(kind, _)| kind);
            let may_be_unit = match kind {
                Some(HeadingKind::Unit) if self.is_aligned => {
                    is_after
                        || self.is_divided
                        || word.text.starts_with('[')
                        || has_own_cell(&words, index)
                }
                Some(HeadingKind::Label | HeadingKind::Symbol) if self.is_divided => false,
                _ => is_after && parted.remark.is_empty(),
            };
            let unit =
                (may_be_unit && parted.unit.is_none()).then(|| Unit::parse(&word.text)).flatten();
            let text = match (slot, kind) {
                (Some((column, _)), _) => &mut parted.cells[*column],
                _ if unit.is_some() => {
                    parted.unit = unit;
                    continue;
                }
                (_, Some(HeadingKind::Label | HeadingKind::Symbol)) if self.is_divided => {
                    &mut parted.label
                }
                (_, Some(HeadingKind::Note)) if self.is_divided => &mut parted.remark,
                _ if is_after => &mut parted.remark,
                _ => &mut parted.label,
            };
            *text += if text.is_empty() { "" } else { " " };
            *text += &word.text;
        }
        if !parted.label.is_empty() && first_value.is_some() {
            parted.label += &own.caption;
        }
        parted
    }

    /// A table in two halves has labels in each. Otherwise the sets share the labels and the unit.
    fn words_for<'a>(&self, set: usize, line: &'a Line) -> Vec<&'a Word> {
        let start = |set: usize| {
            let (before, own) =
                (self.sets.get(set.checked_sub(1)?)?.zone, self.sets.get(set)?.zone);
            let between = self
                .others
                .iter()
                .filter(|(_, span)| before.right <= span.centre() && span.centre() <= own.left);
            let labels = between
                .filter(|(kind, _)| [HeadingKind::Label, HeadingKind::Symbol].contains(kind));
            labels
                .map(|(_, span)| span.left - if self.is_divided { 0.0 } else { 1.0 })
                .reduce(f32::min)
        };
        let half = Span {
            left: start(set).unwrap_or(f32::MIN),
            right: start(set + 1).unwrap_or(f32::MAX),
        };
        let is_another_s = |word: &Word| {
            self.sets.iter().enumerate().any(|(other, it)| other != set && it.zone.holds(word.span))
                && !self.sets[set].zone.holds(word.span)
        };
        line.words.iter().filter(|word| half.holds(word.span) && !is_another_s(word)).collect()
    }

    fn by_position(&self, set: &Set, words: &[&Word]) -> Vec<Slot> {
        let spans = || set.columns.iter().map(|(_, span)| *span);
        // Numbers may be set to the left of a wide column whose heading is centred.
        let slack = (set.zone.right - set.zone.left) / 8.0;
        let wider = Span { left: set.zone.left - slack, right: set.zone.right };
        let is_just_outside = |word: &Word| {
            wider.holds(word.span)
                && quantity::of_cell(&word.text).is_some()
                && words.iter().filter(|it| it.cell == word.cell).count() == 1
                && !words
                    .iter()
                    .any(|it| set.zone.holds(it.span) && it.span.overlaps(set.columns[0].1))
        };
        let slot = |word: &&Word| {
            let (at, is_between) = nearest(spans(), word.span)
                .filter(|_| set.zone.holds(word.span) || is_just_outside(word))?;
            let (column, span) = set.columns[at];
            let is_nearer = |(_, other): &(HeadingKind, Span)| {
                other.distance(word.span) < span.distance(word.span)
            };
            // A long label runs on into the first column.
            let starts_outside = words
                .iter()
                .find(|first| first.cell == word.cell)
                .is_some_and(|first| !set.zone.holds(first.span) && !is_just_outside(first));
            let is_label = starts_outside && !(is_value(&word.text) && span.overlaps(word.span));
            let is_other = self.others.iter().any(is_nearer) && !span.overlaps(word.span);
            (!is_label && !is_other).then_some((column, is_between))
        };
        words.iter().map(slot).collect()
    }

    /// As many values in a row as there are columns need no alignment.
    fn in_order(&self, set: &Set, words: &[&Word]) -> Option<Vec<Slot>> {
        let mut runs = Vec::new();
        let mut start = 0;
        for run in words.chunk_by(|a, b| is_value(&a.text) == is_value(&b.text)) {
            runs.extend(is_value(&run[0].text).then_some(start..start + run.len()));
            start += run.len();
        }
        let (run, count) = (runs.into_iter().rev().max_by_key(|run| run.len())?, set.columns.len());
        // In `VDD + 0.3` the sign and the number are no two values.
        let is_in_formula = run.start > 0
            && words[run.start - 1].cell == words[run.start].cell
            && quantity::is_placeholder(&words[run.start].text);
        if self.is_aligned && is_in_formula {
            return None;
        }
        let mut slots = vec![None; words.len()];
        // A dash before the values is an empty column of symbols.
        if run.len() == count
            || (run.len() == count + 1
                && !self.is_aligned
                && quantity::is_placeholder(&words[run.start].text))
        {
            slots[run.end - count..run.end]
                .iter_mut()
                .zip(&set.columns)
                .for_each(|(slot, (column, _))| *slot = Some((*column, false)));
        } else if self.is_aligned {
            return None;
        } else {
            slots[run]
                .iter_mut()
                .take(3)
                .zip([TYP, MIN, MAX])
                .for_each(|(slot, column)| *slot = Some((column, true)));
        }
        Some(slots)
    }

    /// Where a converter has split or merged cells, a row stands beside its headings. A value
    /// under `Unit` shows that, and so does one under `Symbol` when the last column is empty.
    fn by_cell(&self, set: &Set, words: &[&Word], shift: &mut i8) -> Vec<Slot> {
        let cell = |left: f32| joined(words.iter().copied().filter(|word| word.span.left == left));
        let (first, last) = (set.zone.left, set.zone.right - 1.0);
        let is_word =
            |text: &str| !text.is_empty() && !is_value(text) && quantity::of_cell(text).is_none();
        let is_kind = |left: f32, wanted| {
            self.others.iter().any(|(kind, span)| span.left == left && *kind == wanted)
        };
        let beyond = cell(last + 1.0);
        let spills = is_kind(last + 1.0, HeadingKind::Unit)
            && is_value(&beyond)
            && !quantity::is_placeholder(&beyond);
        let own_shift = if is_word(&cell(first)) && (spills || *shift > 0) {
            *shift = 1;
            1.0
        } else if is_kind(first - 1.0, HeadingKind::Symbol)
            && quantity::of_cell(&cell(first - 1.0)).is_some()
            && !is_value_cell(&cell(last))
        {
            -1.0
        } else {
            0.0
        };
        let slot = |word: &&Word| {
            let found =
                set.columns.iter().find(|(_, span)| span.left + own_shift == word.span.left);
            found.map(|(column, _)| (*column, false))
        };
        words.iter().map(slot).collect()
    }
}

/// The column of a word, if it is a value, and whether it stands between that and another.
type Slot = Option<(usize, bool)>;

fn is_value_cell(text: &str) -> bool {
    !text.is_empty() && is_value(text)
}

/// Whether word `index` has its cell to itself.
fn has_own_cell(words: &[&Word], index: usize) -> bool {
    words.iter().filter(|word| word.cell == words[index].cell).count() == 1
}
