//! Which parameter each row gives, from its words, its symbol, its unit and its neighbours.

use crate::datasheet::table::{ABOVE, Row, Table};
use crate::datasheet::vocabulary::{Choices, Dimension, Unit, Words, vocabulary};
use crate::datasheet::{cells, quantity};
use crate::panel::Limits;
use crate::timing::{Direction, Parameter, Part};

/// A row that is understood.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub parameter: Parameter,
    /// In the parameter's unit.
    pub limits: Limits,
    pub row: &'a Row,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Clock,
    Refresh,
    /// A count of clocks or lines. The axis may be left to a cell that several rows share. The
    /// part is `None` for a symbol such as `thb`, which is the blanking or the back porch.
    Count(Option<Direction>, Option<Part>),
}

/// After this many lines of other things, a timing table has ended.
const MAX_FOREIGN_LINES: usize = 20;

/// A lower frequency is a line rate or a frame rate.
const MIN_CLOCK_HZ: f64 = 5e5;

/// A row that is less than this share of the panel's shorter side is not its active part.
const MAX_PULSE_SHARE: f64 = 0.45;

const HZ: Unit = Unit { dimension: Dimension::Frequency, scale: 1.0 };
const MHZ: Unit = Unit { scale: 1e6, ..HZ };

/// `size` is the resolution that the sheet states elsewhere.
pub(super) fn entries(table: &Table, size: Option<[f64; 2]>) -> Vec<Entry<'_>> {
    let own_meaning = |row: &Row| {
        let is_foreign = |words: &Words| vocabulary().timing.foreign.fits(words);
        let meaning = row.understood(|words| meaning(row, words).filter(|_| !is_foreign(words)))?;
        size.map_or(Some(meaning), |size| corrected_by_size(meaning, row, size))
    };
    let rows = table.rows.iter().filter(|row| may_be_timing(row, table));
    let mut understood: Vec<_> = rows.filter_map(|row| Some((row, own_meaning(row)?))).collect();
    let is_apart = |pair: &[Understood]| {
        matches!(pair[0].1, Meaning::Count(..))
            && pair[1].0.index > pair[0].0.index + MAX_FOREIGN_LINES
    };
    understood
        .truncate(understood.windows(2).position(is_apart).map_or(usize::MAX, |last| last + 1));
    let has = |part| {
        understood.iter().any(|(_, it)| matches!(it, Meaning::Count(_, own) if *own == Some(part)))
    };
    let back_or_blank = if has(Part::Front) && !has(Part::Back) { Part::Back } else { Part::Blank };
    let mut entries = Vec::new();
    for group in groups(&understood) {
        let shared = shared_axis(group);
        entries.extend(group.iter().filter_map(|&(row, meaning)| {
            let (parameter, limits) = match meaning {
                Meaning::Clock => (Parameter::PixelClock, row.limits_in(MHZ)?),
                Meaning::Refresh => (Parameter::Refresh, row.limits_in(HZ)?),
                Meaning::Count(axis, part) => {
                    let part = part.unwrap_or(back_or_blank);
                    let shared =
                        shared.filter(|axis| part != Part::Total || suits_total(*axis, row, size));
                    (Parameter::Length(axis.or(shared)?, part), row.limits)
                }
            };
            (row.has_numbers() || cells::unread(row).is_some()).then_some(Entry {
                parameter,
                limits,
                row,
            })
        }));
    }
    entries
}

/// Outside columns of limits and a section on timing, it takes one number with a unit in a table.
fn may_be_timing(row: &Row, table: &Table) -> bool {
    row.cells.is_some()
        || row.words.has("@timing")
        || (table.is_headed
            && row.unit.is_some()
            && quantity::sides(&row.phrase).len() == 1
            && !vocabulary().cues.aside.fits(&row.words)
            && !row.words.has("@edid"))
}

/// "Width-Active" is the sync pulse to one maker, and the active part to the next. The resolution
/// tells which, and also the axis.
fn corrected_by_size(meaning: Meaning, row: &Row, [width, height]: [f64; 2]) -> Option<Meaning> {
    let (Meaning::Count(axis, Some(part @ (Part::Sync | Part::Active))), Some(typ)) =
        (meaning, row.limits.typ)
    else {
        return Some(meaning);
    };
    let is_short = typ < MAX_PULSE_SHARE * width.min(height);
    let is_width = row.words.has("width");
    Some(match (typ == width, typ == height) {
        (true, true) => Meaning::Count(axis, Some(Part::Active)),
        (true, false) => Meaning::Count(axis.or(Some(Direction::H)), Some(Part::Active)),
        (false, true) => Meaning::Count(axis.or(Some(Direction::V)), Some(Part::Active)),
        _ if is_short && is_width => Meaning::Count(axis, Some(Part::Sync)),
        // Any row of the sync signal may have its name, such as the period in another mode.
        _ if part == Part::Sync && !is_short && !is_width => return None,
        _ => meaning,
    })
}

fn meaning(row: &Row, words: &Words) -> Option<Meaning> {
    let timing = &vocabulary().timing;
    let frequency = row.units().find(|unit| unit.dimension == Dimension::Frequency);
    let is_rate = words.has("frequency") || words.has("rate");
    let Some(unit) = frequency.filter(|_| row.unit.is_some() || is_rate) else {
        return count_meaning(row, words);
    };
    let hz = row.limits.nominal().map_or(unit.scale, |value| value * unit.scale);
    if hz >= MIN_CLOCK_HZ {
        timing.clock.fits(words).then_some(Meaning::Clock)
    } else {
        (unit == HZ && timing.refresh.fits(words)).then_some(Meaning::Refresh)
    }
}

fn count_meaning(row: &Row, words: &Words) -> Option<Meaning> {
    let timing = &vocabulary().timing;
    let has = |wanted: Dimension| row.units().any(|unit| unit.dimension == wanted);
    let is_unit_garbled = row.place.recognised
        && !row.remark.is_empty()
        && only_axis(&timing.axis_words, words).is_some();
    let may_count = has(Dimension::Clocks)
        || has(Dimension::Lines)
        || (row.unit.is_none() && (!has(Dimension::Time) || is_unit_garbled));

    if !may_count {
        return None;
    }
    let part = match timing.parts.first(words)? {
        "active" => Some(Part::Active),
        "total" => Some(Part::Total),
        "blank" => Some(Part::Blank),
        "front" => Some(Part::Front),
        "sync" => Some(Part::Sync),
        "back" => Some(Part::Back),
        // This is `back_or_blank`, which only the other rows can settle.
        _ => None,
    };
    let counted = row
        .unit
        .map(|unit| if unit.dimension == Dimension::Lines { Direction::V } else { Direction::H });
    // `TH` is both a symbol and the unit of the vertical rows, and some converters mix the two.
    let axis =
        only_axis(&timing.axis_symbols, words).or_else(|| only_axis(&timing.axis_words, words));
    let is_of_clock = axis.is_none() && timing.clock.fits(words);
    (!is_of_clock).then_some(Meaning::Count(axis.or(counted), part))
}

/// Whether a total that only its neighbours give to `axis` is not likelier that of the other one.
fn suits_total(axis: Direction, row: &Row, size: Option<[f64; 2]>) -> bool {
    let Some(([width, height], total)) = size.zip(row.limits.nominal()) else { return true };
    let (own, other) = if axis == Direction::H { (width, height) } else { (height, width) };
    !(own < other && other < total || total < own && axis == Direction::V)
}

fn only_axis(choices: &Choices, words: &Words) -> Option<Direction> {
    let mut named =
        choices.all(words).map(|name| if name == "h" { Direction::H } else { Direction::V });
    named.next().filter(|_| named.next().is_none())
}

type Understood<'a> = (&'a Row, Meaning);

/// The rows of one axis stand together. A group ends where a part comes round again, or the
/// other axis is named.
fn groups<'a, 'b>(rows: &'b [Understood<'a>]) -> Vec<&'b [Understood<'a>]> {
    let (mut groups, mut start, mut parts, mut axis) = (Vec::new(), 0, Vec::new(), None);
    for (index, (_, meaning)) in rows.iter().enumerate() {
        let Meaning::Count(own_axis, part) = meaning else { continue };
        if parts.contains(part) || axis.zip(*own_axis).is_some_and(|(a, b)| a != b) {
            groups.push(&rows[start..index]);
            (start, parts, axis) = (index, Vec::new(), None);
        }
        parts.push(*part);
        axis = axis.or(*own_axis);
    }
    groups.push(&rows[start..]);
    groups
}

/// The one axis that a group's rows name, or else the cells between them.
fn shared_axis(group: &[Understood]) -> Option<Direction> {
    let counts = || {
        group.iter().filter_map(|(row, meaning)| match meaning {
            Meaning::Count(axis, _) => Some((*row, *axis)),
            _ => None,
        })
    };
    let mut axes: Vec<_> = counts().filter_map(|(_, axis)| axis).collect();
    if axes.is_empty() {
        let between = counts().map(|(row, _)| Words::new(&row.shared[ABOVE]));
        axes.extend(between.filter_map(|words| only_axis(&vocabulary().timing.axis_words, &words)));
    }
    axes.first().filter(|first| axes.iter().all(|axis| axis == *first)).copied()
}
