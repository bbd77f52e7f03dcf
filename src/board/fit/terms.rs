//! What a panel, its sources and its link ask of a timing: limits, wishes and margins.

use super::demand::{Bound, Demand};
use crate::board::chain::Chain;
use crate::board::parameter::Parameter;
use crate::board::source_row::SourceRow;
use crate::panel::{Limits, Panel, TimingTable};
use crate::text::rounded;
use crate::timing::Mode;
use crate::timing::units::{is_length, over_1000};

/// The distance to keep from a limit, as a share of it.
pub(super) const MARGIN: f64 = 0.02;
/// The most that still rounds to the whole number below it, in Hz.
const ROUNDS_DOWN_HZ: f64 = 0.499;
const PORCHES: [&str; 4] = ["h_front", "h_back", "v_front", "v_back"];

/// The limits of the panel's timing table.
pub(super) fn of_panel(Panel { name, timing, .. }: &Panel, aim: &Mode) -> Vec<Demand> {
    let demands = timing.rows(aim).flat_map(|row| {
        let parameter = match row.parameter {
            "h_back" if timing.back_includes_sync => "h_sync+h_back",
            "v_back" if timing.back_includes_sync => "v_sync+v_back",
            other => other,
        };
        Demand::between(parameter, row.limits, name)
    });
    demands.collect()
}

/// The limits of the sources and of the link.
pub(super) fn of_chain(chain: &Chain, aim: &Mode) -> Vec<Demand> {
    let mut demands = Vec::new();
    for row @ SourceRow { parameter, bounds, source, .. } in chain.source_rows(aim) {
        demands.extend(bounds.max.map(|max| at_most(chain, aim, row, max)));
        // A host raises the lane rate to its minimum by itself.
        let min = bounds.min.filter(|_| parameter != Parameter::LANE_RATE).map(Bound::Min);
        let others = [min, bounds.multiple_of.map(|factor| Bound::MultipleOf(factor.get()))];
        let demand =
            |bound| Demand { parameter: parameter.name(), bound, owner: source.name.clone() };
        demands.extend(others.into_iter().flatten().map(demand));
    }
    if let Some(link) = chain.rated_link() {
        let bits = link.bits_per_pixel(chain.bits_per_color());
        let owner = format!("{link} at {bits} bits per pixel");
        demands.push(clock_at_most(aim, owner, &|mode| chain.carries(mode)));
    }
    demands
}

/// Demands that are met as far as they can be, the most wanted first.
pub(super) fn wishes(chain: &Chain, table: &TimingTable, aim: &Mode) -> Vec<Demand> {
    let at_least =
        |parameter, min| Demand { parameter, bound: Bound::Min(min), owner: String::new() };
    // A porch of 0 and a value above `warn_above` would get a warning.
    let mut wishes = PORCHES.map(|porch| at_least(porch, 1.0)).to_vec();
    let rows = chain.source_rows(aim).into_iter();
    wishes.extend(rows.filter_map(|row| Some(at_most(chain, aim, row, row.bounds.warn_above?))));
    for (parameter, limits, axis) in [("h_blank", table.h(), aim.h), ("v_blank", table.v(), aim.v)]
    {
        // The panel does not say how little blanking it takes, so half of the usual one is kept.
        if [limits.total, limits.blank, limits.back].iter().all(|row| row.min.is_none()) {
            wishes.push(at_least(parameter, f64::from(axis.blank()) / 2.0));
        }
    }
    for (names, limits, axis) in
        [(["h_sync", "h_back"], table.h(), aim.h), (["v_sync", "v_back"], table.v(), aim.v)]
    {
        if stand_for_sum(limits.sync, limits.back, (axis.sync + axis.back).into()) {
            for (name, typical) in names.into_iter().zip([axis.sync, axis.back]) {
                wishes.extend(Demand::between(name, Limits::exactly(Some(typical.into())), ""));
            }
        }
    }
    wishes
}

/// Ranges that mirror each other, such as 1/48/87 and 87/40/1, stand for a fixed sum.
fn stand_for_sum(sync: Limits, back: Limits, sum: f64) -> bool {
    [sync.min.zip(back.max), sync.max.zip(back.min)]
        .iter()
        .all(|ends| ends.is_some_and(|(a, b)| a + b == sum))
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
    let is_stated = |name: &str| {
        let family = name.split('_').next().unwrap_or(name);
        let mut related = table
            .rows(aim)
            .filter(|row| row.parameter.starts_with(family) && !row.parameter.ends_with("active"));
        is_printed || name == "refresh" || related.any(|row| row.limits.typ.is_some())
    };
    let no_limits = TimingTable::default();
    let margins = no_limits.rows(aim).flat_map(|row| {
        let limits = Demand::limits(demands, row.parameter);
        // The middle half of a narrow range stays open.
        let quarter = limits.max.map_or(f64::MAX, |max| (max - limits.min.unwrap_or(0.0)) / 4.0);
        // A total can only move within its blanking.
        let fixed = match row.parameter {
            "h_total" => aim.h.active,
            "v_total" => aim.v.active,
            _ => 0,
        };
        let room = |limit: f64| {
            let room = ((limit - f64::from(fixed)) * MARGIN).min(quarter);
            if is_length(row.unit) { room.floor() } else { room }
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
        Parameter::TMDS_CLOCK | Parameter::LANE_RATE => {
            let passes = |mode: &Mode| chain.value_of(parameter, mode).is_none_or(|it| it <= max);
            clock_at_most(aim, reason, &passes)
        }
        Parameter::ACTIVE_RATE => {
            let hz = max * 1e6 / f64::from(aim.h.active) / f64::from(aim.v.active);
            let bound = Bound::Max(rounded(hz, 6).floor() + ROUNDS_DOWN_HZ);
            Demand { parameter: "refresh", bound, owner: reason }
        }
        _ => Demand { parameter: name, bound: Bound::Max(max), owner: owner.into() },
    }
}

fn clock_at_most(aim: &Mode, owner: String, passes: &dyn Fn(&Mode) -> bool) -> Demand {
    let mhz = over_1000(aim.max_clock_khz(u32::MAX, passes));
    Demand { parameter: "pixel_clock", bound: Bound::Max(mhz), owner }
}
