//! What a panel, its sources and its link ask of a timing: limits, wishes and margins.

use super::demand::{Bound, Demand};
use crate::board::chain::Chain;
use crate::board::source_row::SourceRow;
use crate::panel::{Limits, Panel, TimingRow, TimingTable};
use crate::text::rounded;
use crate::timing::units::over_1000;
use crate::timing::{Direction, Mode, Parameter, Part};

/// The distance to keep from a limit, as a share of it.
pub(super) const MARGIN: f64 = 0.02;
/// The most that still rounds to the whole number below it, in Hz.
const ROUNDS_DOWN_HZ: f64 = 0.499;

/// The limits of the panel's timing table.
pub(super) fn of_panel(Panel { name, timing, .. }: &Panel, aim: &Mode) -> Vec<Demand> {
    let demands =
        |row: TimingRow| Demand::between(timing.as_printed(row.parameter), row.limits, name);
    timing.rows(aim).flat_map(demands).collect()
}

/// The limits of the sources and of the link.
pub(super) fn of_chain(chain: &Chain, aim: &Mode) -> Vec<Demand> {
    let mut demands = Vec::new();
    for row @ SourceRow { parameter, bounds, source, .. } in chain.source_rows(aim) {
        demands.extend(bounds.max.map(|max| at_most(chain, aim, row, max)));
        // A host raises the lane rate to its minimum by itself.
        let min = bounds.min.filter(|_| parameter != Parameter::LaneRate).map(Bound::Min);
        let others = [min, bounds.multiple_of.map(|factor| Bound::MultipleOf(factor.get()))];
        let demand = |bound| Demand { parameter, bound, owner: source.name.clone() };
        demands.extend(others.into_iter().flatten().map(demand));
    }
    if let Some(link) = chain.rated_link() {
        let bits = link.bits_per_pixel(chain.encoding());
        let owner = format!("{link} at {bits} bits per pixel");
        demands.push(clock_at_most(aim, owner, &|mode| chain.carries(mode)));
    }
    demands
}

/// Demands that are met as far as they can be, the most wanted first.
pub(super) fn wishes(
    chain: &Chain,
    table: &TimingTable,
    aim: &Mode,
    is_printed: bool,
) -> Vec<Demand> {
    let at_least =
        |parameter, min| Demand { parameter, bound: Bound::Min(min), owner: String::new() };
    // A porch of 0 and a value above `warn_above` would get a warning.
    let porches =
        Parameter::lengths().filter(|it| matches!(it.part(), Some(Part::Front | Part::Back)));
    let mut wishes = Vec::from_iter(porches.map(|porch| at_least(porch, 1.0)));
    let rows = chain.source_rows(aim).into_iter();
    wishes.extend(rows.filter_map(|row| Some(at_most(chain, aim, row, row.bounds.warn_above?))));
    let axes = [(Direction::H, table.h(), aim.h), (Direction::V, table.v(), aim.v)];
    for (direction, limits, axis) in axes {
        // The panel does not say how little blanking it takes, so half of the usual one is kept.
        if [limits.total, limits.blank, limits.back].iter().all(|row| row.min.is_none()) {
            wishes.push(at_least(
                Parameter::Length(direction, Part::Blank),
                f64::from(axis.blank()) / 2.0,
            ));
        }
    }
    for (parameter, typical) in picture_position(table) {
        let kept = parameter.of(aim).filter(|_| is_printed).unwrap_or(typical);
        wishes.extend(Demand::between(parameter, Limits::exactly(Some(kept)), ""));
    }
    wishes
}

/// The typical syncs and back porches. A panel in sync mode starts its picture after them.
pub(super) fn picture_position(table: &TimingTable) -> impl Iterator<Item = (Parameter, f64)> {
    let parts =
        Parameter::lengths().filter(|it| matches!(it.part(), Some(Part::Sync | Part::Back)));
    parts.filter_map(|it| Some((table.as_printed(it), table.limits(it).typ?)))
}

/// Demands that keep each value clear of the limits in `demands`, unless the datasheet puts it
/// there. `is_printed` says that `aim` is the timing of the datasheet's EDID.
pub(super) fn margins(
    demands: &[Demand],
    table: &TimingTable,
    aim: &Mode,
    is_printed: bool,
) -> Vec<Demand> {
    // One typical length vouches for the others of its direction, which follow from it.
    let is_stated = |parameter: Parameter| {
        let mut related = table.rows(aim).filter(|row| match row.parameter {
            Parameter::Length(direction, part) => {
                Some(direction) == parameter.direction() && part != Part::Active
            }
            rate => rate == parameter,
        });
        is_printed || parameter == Parameter::Refresh || related.any(|row| row.limits.typ.is_some())
    };
    let no_limits = TimingTable::default();
    let margins = no_limits.rows(aim).flat_map(|row| {
        let limits = Demand::limits(demands, row.parameter);
        // The middle half of a narrow range stays open.
        let quarter = limits.max.map_or(f64::MAX, |max| (max - limits.min.unwrap_or(0.0)) / 4.0);
        // A total can only move within its blanking.
        let fixed = match row.parameter {
            Parameter::Length(Direction::H, Part::Total) => aim.h.active,
            Parameter::Length(Direction::V, Part::Total) => aim.v.active,
            _ => 0,
        };
        let room = |limit: f64| {
            let room = ((limit - f64::from(fixed)) * MARGIN).min(quarter);
            if row.parameter.part().is_some() { room.floor() } else { room }
        };
        let kept = row.value.filter(|value| limits.admits(*value) && is_stated(row.parameter));
        let inner = Limits::between(
            limits.min.map(|min| (min + room(min)).min(kept.unwrap_or(f64::MAX))),
            limits.max.map(|max| (max - room(max)).max(kept.unwrap_or(0.0))),
        );
        Demand::between(row.parameter, inner, "")
    });
    margins.collect()
}

/// A maximum for the value of `row`, in terms that the search knows.
fn at_most(chain: &Chain, aim: &Mode, row: SourceRow, max: f64) -> Demand {
    let SourceRow { parameter, owner, .. } = row;
    let margin = row.margin_percent().map(|percent| format!(", less a margin of {percent}%"));
    let (name, unit, margin) = (parameter.name(), parameter.unit(), margin.unwrap_or_default());
    let reason = format!("{name} of {max} {unit} for {owner}{margin}");
    match parameter {
        Parameter::TmdsClock | Parameter::LaneRate => {
            let passes = |mode: &Mode| chain.value_of(parameter, mode).is_none_or(|it| it <= max);
            clock_at_most(aim, reason, &passes)
        }
        Parameter::ActiveRate => {
            let hz = max * 1e6 / f64::from(aim.h.active) / f64::from(aim.v.active);
            let bound = Bound::Max(rounded(hz, 6).floor() + ROUNDS_DOWN_HZ);
            Demand { parameter: Parameter::Refresh, bound, owner: reason }
        }
        _ => Demand { parameter, bound: Bound::Max(max), owner: owner.into() },
    }
}

fn clock_at_most(aim: &Mode, owner: String, passes: &dyn Fn(&Mode) -> bool) -> Demand {
    let mhz = over_1000(aim.max_clock_khz(u32::MAX, passes));
    Demand { parameter: Parameter::PixelClock, bound: Bound::Max(mhz), owner }
}
