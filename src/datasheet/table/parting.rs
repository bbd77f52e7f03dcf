//! How a heading divides the lines under it into label, values, unit and remark.

use super::columns::nearest;
use super::heading::{Heading, Set};
use crate::datasheet::quantity::{self, MAX, MIN, TYP, is_value};
use crate::datasheet::vocabulary::{HeadingKind, Unit};
use crate::datasheet::words::{Line, Span, Word, joined};

/// The words of a line, by the kind of column that they stand under.
#[derive(Default)]
pub(super) struct SplitRow {
    pub label: String,
    pub cells: [String; 3],
    pub unit: Option<Unit>,
    pub remark: String,
    /// Whether a number stands between two columns.
    pub is_misaligned: bool,
}

/// Where a word stands that is among the values.
#[derive(Clone, Copy)]
struct Slot {
    column: usize,
    /// Whether it may as well belong to another column.
    is_between: bool,
}

/// For each word of a line, its slot if it has one.
type Slots = Vec<Option<Slot>>;

impl Heading {
    /// Divides a line for one set of columns. `is_shifted` carries from row to row whether a
    /// converter has moved the cells one to the right.
    pub fn part(&self, set: usize, line: &Line, is_shifted: &mut bool) -> SplitRow {
        let own = &self.sets[set];
        let words = self.words_for(set, line);
        let slots = self.slots(own, line, &words, is_shifted);
        let mut split =
            SplitRow { is_misaligned: is_misaligned(&words, &slots), ..SplitRow::default() };
        let first_value = slots.iter().position(Option::is_some);
        for (index, (word, slot)) in words.iter().zip(&slots).enumerate() {
            let is_after = first_value
                .map_or(self.is_aligned && word.span.left > own.zone.left, |first| index > first);
            let kind = self.kind_over(word);
            let may_be_unit = match kind {
                Some(HeadingKind::Unit) if self.is_aligned => {
                    is_after
                        || self.is_divided
                        || word.text.starts_with('[')
                        || has_own_cell(&words, word)
                }
                Some(HeadingKind::Label | HeadingKind::Symbol) if self.is_divided => false,
                _ => is_after && split.remark.is_empty(),
            };
            let unit =
                (may_be_unit && split.unit.is_none()).then(|| Unit::parse(&word.text)).flatten();
            let text = match (slot, kind) {
                (Some(slot), _) => &mut split.cells[slot.column],
                _ if unit.is_some() => {
                    split.unit = unit;
                    continue;
                }
                (_, Some(HeadingKind::Label | HeadingKind::Symbol)) if self.is_divided => {
                    &mut split.label
                }
                (_, Some(HeadingKind::Note)) if self.is_divided => &mut split.remark,
                _ if is_after => &mut split.remark,
                _ => &mut split.label,
            };
            *text += if text.is_empty() { "" } else { " " };
            *text += &word.text;
        }
        if !split.label.is_empty() && first_value.is_some() {
            split.label += &own.caption;
        }
        split
    }

    /// The kind of the nearest column that holds no values.
    fn kind_over(&self, word: &Word) -> Option<HeadingKind> {
        let (at, _) = nearest(self.others.iter().map(|(_, span)| *span), word.span)?;
        let (kind, span) = self.others[at];
        (!self.is_divided || span.overlaps(word.span)).then_some(kind)
    }

    /// Finds the values by their cells or positions, and by their order where those tell nothing.
    fn slots(&self, set: &Set, line: &Line, words: &[&Word], is_shifted: &mut bool) -> Slots {
        if self.is_divided {
            return self.by_cell(set, words, is_shifted);
        }
        if !self.is_aligned {
            return self.in_order(set, words).unwrap_or(vec![None; words.len()]);
        }
        if self.has_cells
            && let Some(slots) = by_borders(set, line, words)
        {
            return slots;
        }
        let slots = self.by_position(set, words);
        let is_crowded = |column| {
            let own = words
                .iter()
                .zip(&slots)
                .filter(|(_, slot)| slot.is_some_and(|it| it.column == column));
            own.filter(|(word, _)| is_value(&word.text)).count() > 1
        };
        if is_misaligned(words, &slots) || [MIN, TYP, MAX].into_iter().any(is_crowded) {
            return self.in_order(set, words).unwrap_or(slots);
        }
        slots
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
        let is_of_another_set = |word: &Word| {
            self.sets.iter().enumerate().any(|(other, it)| other != set && it.zone.holds(word.span))
                && !self.sets[set].zone.holds(word.span)
        };
        line.words.iter().filter(|word| half.holds(word.span) && !is_of_another_set(word)).collect()
    }

    fn by_position(&self, set: &Set, words: &[&Word]) -> Slots {
        let spans = || set.columns.iter().map(|(_, span)| *span);
        // Numbers may be set to the left of a wide column whose heading is centred.
        let slack = (set.zone.right - set.zone.left) / 8.0;
        let wider = Span { left: set.zone.left - slack, right: set.zone.right };
        let is_just_outside = |word: &Word| {
            wider.holds(word.span)
                && quantity::of_cell(&word.text).is_some()
                && has_own_cell(words, word)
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
            (!is_label && !is_other).then_some(Slot { column, is_between })
        };
        words.iter().map(slot).collect()
    }

    /// As many values in a row as there are columns need no alignment.
    fn in_order(&self, set: &Set, words: &[&Word]) -> Option<Slots> {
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
            for (slot, &(column, _)) in slots[run.end - count..].iter_mut().zip(&set.columns) {
                *slot = Some(Slot { column, is_between: false });
            }
        } else if self.is_aligned {
            return None;
        } else {
            // There is no telling which is which. The row is kept, so that it gets a note.
            for (slot, column) in slots[run].iter_mut().zip([TYP, MIN, MAX]) {
                *slot = Some(Slot { column, is_between: true });
            }
        }
        Some(slots)
    }

    /// Where a converter has split or merged cells, a row stands beside its headings. A value
    /// under `Unit` shows that, and so does one under `Symbol` when the last column is empty.
    fn by_cell(&self, set: &Set, words: &[&Word], is_shifted: &mut bool) -> Slots {
        let cell = |left: f32| joined(words.iter().copied().filter(|word| word.span.left == left));
        let (first, last) = (set.zone.left, set.zone.right - 1.0);
        let is_word = |text: &str| !text.is_empty() && !is_value(text);
        let is_kind = |left: f32, wanted| {
            self.others.iter().any(|(kind, span)| span.left == left && *kind == wanted)
        };
        let beyond = cell(last + 1.0);
        let spills = is_kind(last + 1.0, HeadingKind::Unit)
            && is_value(&beyond)
            && !quantity::is_placeholder(&beyond);
        let shift = if is_word(&cell(first)) && (spills || *is_shifted) {
            *is_shifted = true;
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
            let found = set.columns.iter().find(|(_, span)| span.left + shift == word.span.left);
            found.map(|&(column, _)| Slot { column, is_between: false })
        };
        words.iter().map(slot).collect()
    }
}

/// `None` unless the line has a cell for each column, as it does not where those are merged.
fn by_borders(set: &Set, line: &Line, words: &[&Word]) -> Option<Slots> {
    let cells = set.columns.iter().map(|&(column, span)| Some((column, line.cell_around(span)?)));
    let cells: Vec<_> = cells.collect::<Option<_>>()?;
    let is_own = |((_, cell), (_, column)): (&(usize, Span), &(usize, Span))| {
        let slack = (column.right - column.left) / 4.0;
        (cell.left - column.left).abs() < slack && (cell.right - column.right).abs() < slack
    };
    let are_apart = cells.windows(2).all(|pair| !pair[0].1.overlaps(pair[1].1));
    let slot = |word: &&Word| {
        let found = cells.iter().find(|(_, cell)| cell.holds(word.span));
        found.map(|&(column, _)| Slot { column, is_between: false })
    };
    (are_apart && cells.iter().zip(&set.columns).all(is_own))
        .then(|| words.iter().map(slot).collect())
}

fn is_value_cell(text: &str) -> bool {
    !text.is_empty() && is_value(text)
}

/// Whether a number stands between two columns.
fn is_misaligned(words: &[&Word], slots: &[Option<Slot>]) -> bool {
    let mut between =
        words.iter().zip(slots).filter(|(_, slot)| slot.is_some_and(|it| it.is_between));
    between.any(|(word, _)| quantity::of_cell(&word.text).is_some())
}

fn has_own_cell(words: &[&Word], word: &Word) -> bool {
    words.iter().filter(|other| other.cell == word.cell).count() == 1
}
