//! The `bus_flags` of a Linux `panel_desc`, which are the levels that a controller is given.

use super::entry::Entry;
use super::form::BUS_FLAGS;
use crate::syntax::{ModeFile, Record};
use crate::timing::Notation;
use crate::timing::stated::Timing;

#[rustfmt::skip]
const MEMBERS: [&str; 8] =
    ["modes", "num_modes", "timings", "num_timings", "bpc", "bus_format", "bus_flags", "connector_type"];

/// Gives each mode the flags of the descriptions that use it, or of the one that `name` leads to.
pub(in crate::timing) fn apply(file: &ModeFile, name: Option<&str>, entries: &mut [Entry]) {
    if !file.mentions("bus_flags") {
        return;
    }
    let descriptions = file.keys().records(&MEMBERS);
    let chosen = name.map(|name| file.keys().symbols_behind(name)).unwrap_or_default();
    let is_chosen = |it: &&Record| it.names.iter().any(|name| chosen.contains(name.as_str()));
    for Entry { names, timing, .. } in entries {
        let (Some(symbol), Ok(timing)) = (names.first(), timing) else { continue };
        let uses_it = |it: &&Record| {
            let mut lists = it.keys.iter().filter(|key| matches!(&*key.name, "modes" | "timings"));
            lists.any(|key| key.value.trim_start_matches(['&', ' ']) == symbol)
        };
        let mut users = Vec::from_iter(descriptions.iter().filter(uses_it));
        if users.iter().any(is_chosen) {
            users.retain(is_chosen);
        }
        let read = |it: &&Record| BUS_FLAGS.with_switches(Timing::from(timing.mode), it).ok();
        let flags = Vec::from_iter(users.iter().filter_map(read));
        // Panels that share a mode may differ, and then nothing is known of it.
        let agreed =
            flags.first().filter(|it| flags.iter().all(|other| other.signals == it.signals));
        let Some(Timing { signals: bus, not_applied, .. }) = agreed else { continue };
        let own = &mut timing.signals;
        timing.override_signals =
            (timing.notation == Notation::DisplayTiming.name()).then_some(*own);
        own.de_positive = bus.de_positive.or(own.de_positive);
        own.drives_on_rising_edge = bus.drives_on_rising_edge.or(own.drives_on_rising_edge);
        timing.not_applied.extend_from_slice(not_applied);
    }
}
