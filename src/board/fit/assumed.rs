//! What a fitted timing holds that the panel does not give.

use super::Fit;
use crate::panel::{InterfaceKind, Limits, SyncMode, TimingTable};
use crate::text::rounded;
use crate::timing::{Direction, Mode, Parameter, Part, Signals};

fn is_fixed(limits: Limits) -> bool {
    limits.typ.is_some() || (limits.min.is_some() && limits.min == limits.max)
}

/// The lengths and rates of `mode` that follow neither from the timing table nor from what was
/// asked for.
pub(super) fn values(fit: &Fit, mode: &Mode) -> Vec<String> {
    let table = &fit.panel.timing;
    let has_rate = fit.refresh_hz.is_some()
        || fit.pixel_clock_khz.is_some()
        || is_fixed(table.refresh_hz)
        || is_fixed(table.pixel_clock_mhz);
    let rates = [Parameter::PixelClock, Parameter::Refresh].into_iter().filter(|_| !has_rate);
    let open =
        rates.chain([Direction::H, Direction::V].into_iter().flat_map(|it| parts(table, it)));
    open.filter_map(|it| Some(format!("{it} {} {}", rounded(it.of(mode)?, 3), it.unit()))).collect()
}

/// Those without a typical value. One alone follows from the total.
fn parts(table: &TimingTable, direction: Direction) -> Vec<Parameter> {
    let is_open = |part| !is_fixed(table.limits(Parameter::Length(direction, part)));
    let mut open = vec![Part::Front, Part::Sync, Part::Back];
    open.retain(|part| is_open(*part));
    if open.len() == 1 && !(is_open(Part::Total) && is_open(Part::Blank)) {
        open.clear();
    }
    open.into_iter().map(|part| Parameter::Length(direction, part)).collect()
}

/// The levels that are left to a default. Only a parallel panel sees the clock edge.
pub(super) fn levels(fit: &Fit, signals: Signals) -> Vec<String> {
    let is_parallel = matches!(fit.panel.interface.kind, None | Some(InterfaceKind::Rgb));
    let follows_de = is_parallel && fit.panel.signal.sync_mode != Some(SyncMode::Sync);
    let names = [
        ("the polarity of hsync", true),
        ("the polarity of vsync", true),
        ("the polarity of DE", follows_de),
        ("the clock edge", is_parallel),
    ];
    let open =
        names.into_iter().zip(signals.levels()).filter(|(it, level)| it.1 && level.is_none());
    open.map(|((name, _), _)| name.into()).collect()
}
