//! Where the tables of one datasheet cannot all be right.

use std::collections::HashSet;

use crate::check::{Finding, rules};
use crate::panel::{AxisLimits, Doubt, InterfaceKind, Limits, Panel, PinRole, ROUNDING, Supply};
use crate::text::{counted, rounded};

rules! {
    /// Two statements of a datasheet cannot both be right. Every limit is applied as printed, so a
    /// mode must meet both. Ask the maker which one holds, or look for a slip in the panel file.
    DATASHEET_CONTRADICTION: Warning = "datasheet-contradiction";
}

/// Power and current are often stated for different voltages and patterns, but not this far apart.
const POWER_FACTOR: f64 = 2.0;

/// The path of a key in the panel file, and what is wrong with it.
type Contradiction = (String, String);

pub(in crate::check) fn contradictions(panel: &Panel) -> impl Iterator<Item = Finding> {
    let (table, sizes) = (&panel.timing, &panel.mechanical);
    let found = disorder(panel)
        .chain(short_totals(panel))
        .chain(totals("h", table.h()))
        .chain(totals("v", table.v()))
        .chain(porches("h", table.h(), table.back_includes_sync))
        .chain(porches("v", table.v(), table.back_includes_sync))
        .chain(typical_clock(panel))
        .chain(side(panel, "width", table.h_active, sizes.active_width_mm, sizes.outline_width_mm))
        .chain(side(
            panel,
            "height",
            table.v_active,
            sizes.active_height_mm,
            sizes.outline_height_mm,
        ))
        .chain(supply("supply", &panel.supply))
        .chain(supply("touch", &panel.touch))
        .chain(overvoltage("backlight", panel.backlight.voltage_v, panel.backlight.absolute_v))
        .chain(lanes(panel))
        .chain(sum_rule(panel));
    found.map(|(path, message)| Finding {
        path: Some(path),
        ..Finding::new(DATASHEET_CONTRADICTION, message)
    })
}

/// A row that an import left out for contradicting itself, and which the panel therefore lacks.
pub(in crate::check) fn contradiction_in_import(doubt: &Doubt) -> Option<Finding> {
    let path = Some(doubt.contradicted.clone()?);
    Some(Finding { path, ..Finding::new(DATASHEET_CONTRADICTION, doubt.to_string()) })
}

fn disorder(panel: &Panel) -> impl Iterator<Item = Contradiction> {
    panel.facts().into_iter().filter_map(|fact| {
        let limits = fact.limits()?;
        (!limits.is_rising())
            .then(|| (fact.path(), format!("the columns are out of order: {limits}")))
    })
}

/// A total that leaves no room for the picture, mostly because the two totals have changed places.
fn short_totals(panel: &Panel) -> Option<Contradiction> {
    let (h, v) = (panel.timing.h(), panel.timing.v());
    let holds = |total: Limits, active: Option<f64>| {
        total.nominal().zip(active).map(|(total, active)| total >= active)
    };
    let (letter, short) = [("h", h), ("v", v)]
        .into_iter()
        .find(|(_, axis)| holds(axis.total, axis.active) == Some(false))?;
    let are_swapped =
        holds(h.total, v.active) == Some(true) && holds(v.total, h.active) == Some(true);
    let message = format!(
        "{letter}_total is {}, less than the {} that are active{}",
        short.total.nominal()?,
        short.active?,
        if are_swapped { "; the horizontal and vertical totals seem to be swapped" } else { "" }
    );
    Some((format!("timing.{letter}_total"), message))
}

fn totals(letter: &str, axis: AxisLimits) -> impl Iterator<Item = Contradiction> {
    let columns = axis.total.columns().into_iter().zip(axis.blank.columns());
    columns.filter_map(move |((column, total), (_, blank))| {
        let (total, active, blank) = (total?, axis.active?, blank?);
        let sum = rounded(active + blank, 6);
        let parts = format!("active and blanking give {active} + {blank} = {sum}");
        let message = format!("{letter}_total {column} is {total}, but {parts}");
        (total != sum).then(|| (format!("timing.{letter}_total"), message))
    })
}

fn porches(letter: &str, axis: AxisLimits, back_includes_sync: bool) -> Option<Contradiction> {
    let sync = if back_includes_sync { 0.0 } else { axis.sync.typ? };
    let sum = rounded(axis.front.typ? + sync + axis.back.typ?, 6);
    let blank = axis.blank.typ.or_else(|| Some(axis.total.typ? - axis.active?))?;
    let advice = if sum - sync == blank { "; set back_includes_sync" } else { "" };
    let message = format!(
        "the typical porches and sync add up to {sum}, but the typical blanking is {blank}{advice}"
    );
    (sum != blank).then(|| (format!("timing.{letter}_back"), message))
}

fn typical_clock(panel: &Panel) -> Option<Contradiction> {
    let table = &panel.timing;
    let (h_total, v_total) = (table.h().total.typ?, table.v().total.typ?);
    let (refresh_hz, stated_mhz) = (table.refresh_hz.typ?, table.whole_clock_mhz().typ?);
    let mhz = h_total * v_total * refresh_hz / 1e6;
    let message = format!(
        "the typical {h_total} x {v_total} x {refresh_hz} Hz is {} MHz, but the typical clock is {stated_mhz} MHz",
        rounded(mhz, 2)
    );
    is_off(mhz, stated_mhz).then(|| ("timing.pixel_clock_mhz".into(), message))
}

fn is_off(derived: f64, stated: f64) -> bool {
    (derived - stated).abs() > ROUNDING * stated.abs()
}

/// One side of the active area against the pixels and the outline.
fn side(
    panel: &Panel,
    name: &str,
    pixels: Option<u32>,
    active_mm: Option<f64>,
    outline: Limits,
) -> Option<Contradiction> {
    let active_mm = active_mm?;
    let by_pitch =
        pixels.zip(panel.mechanical.pixel_pitch_mm).map(|(pixels, mm)| f64::from(pixels) * mm);
    let rival = match (by_pitch, outline.nominal()) {
        (Some(mm), _) if is_off(mm, active_mm) => {
            format!("the pixels and their pitch give {}", rounded(mm, 2))
        }
        (_, Some(mm)) if mm < active_mm => format!("the outline is only {mm}"),
        _ => return None,
    };
    Some((
        format!("mechanical.active_{name}_mm"),
        format!("the active {name} is {active_mm} mm, but {rival} mm"),
    ))
}

fn overvoltage(section: &str, working: Limits, absolute: Limits) -> Option<Contradiction> {
    let (volts, absolute) = (working.highest()?, absolute.max?);
    let message = format!("{volts} V is allowed, but the absolute maximum is {absolute} V");
    (volts > absolute).then(|| (format!("{section}.voltage_v"), message))
}

fn supply(section: &str, supply: &Supply) -> impl Iterator<Item = Contradiction> {
    let power = || {
        let (volts, ma, stated) =
            (supply.voltage_v.typ?, supply.current_ma.max?, supply.power_w.max?);
        let watts = rounded(volts * ma / 1000.0, 2);
        let message =
            format!("the power is at most {stated} W, but {ma} mA at {volts} V is {watts} W");
        (watts.max(stated) > POWER_FACTOR * watts.min(stated))
            .then(|| (format!("{section}.power_w"), message))
    };
    overvoltage(section, supply.voltage_v, supply.absolute_v).into_iter().chain(power())
}

fn lanes(panel: &Panel) -> Option<Contradiction> {
    let lanes =
        panel.interface.lanes.filter(|_| panel.interface.kind == Some(InterfaceKind::Edp))?;
    let (lanes, pins) = (usize::from(lanes.get()), &panel.connector.pins);
    let pairs = pins.iter().filter(|pin| pin.role == PinRole::Video).count() / 2;
    let message = format!(
        "the interface has {}, but the connector has pins for {pairs}",
        counted(lanes, "lane")
    );
    (!pins.is_empty() && pairs != lanes).then(|| ("interface.lanes".into(), message))
}

fn sum_rule(panel: &Panel) -> Option<Contradiction> {
    let sequence = &panel.power_sequence;
    let summed = &sequence.sum_rule.as_ref()?.steps;
    let steps: HashSet<_> =
        sequence.steps.iter().map(|step| step.name.to_ascii_uppercase()).collect();
    let stranger = summed.iter().find(|name| !steps.contains(&name.to_ascii_uppercase()))?;
    Some(("power_sequence.sum_rule".into(), format!("the sum names {stranger}, which is no step")))
}
