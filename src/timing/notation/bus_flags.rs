//! The `bus_flags` of a Linux `panel_desc`, which are the levels that a controller is given.

use super::entry::Entry;
use super::form::BUS_FLAGS;
use crate::syntax::{Key, Mistake, ModeFile, Record};
use crate::timing::{Notation, Signals};

/// The members that tell a `panel_desc`.
#[rustfmt::skip]
pub(crate) const PANEL_DESC: [&str; 8] =
    ["modes", "num_modes", "timings", "num_timings", "bpc", "bus_format", "bus_flags", "connector_type"];

/// The levels in a `bus_flags`, and what else it has that is not known.
pub(crate) fn read(key: &Key) -> (Signals, Vec<Mistake>) {
    let record = Record::of("", key.position.clone(), std::slice::from_ref(key));
    BUS_FLAGS.signals(&record)
}

/// Gives each mode the flags of the descriptions that use it, or of the one that `name` leads to.
pub(in crate::timing) fn apply(file: &ModeFile, name: Option<&str>, entries: &mut [Entry]) {
    let tables = entries.iter_mut().filter(|it| it.notation == Notation::DisplayTiming.name());
    for timing in tables.filter_map(|it| it.timing.as_mut().ok()) {
        timing.table_flags = Some(timing.display_flags());
    }
    if !file.mentions("bus_flags") {
        return;
    }
    let descriptions = file.keys().records(&PANEL_DESC);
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
        let flags =
            users.iter().map(|it| it.get("bus_flags").ok().flatten().map(read).unwrap_or_default());
        let flags = Vec::from_iter(flags);
        // Panels that share a mode may differ, and then nothing is known of it.
        let agreed = flags.first().filter(|it| flags.iter().all(|other| other.0 == it.0));
        let Some((bus, not_applied)) = agreed else { continue };
        let own = &mut timing.signals;
        own.de_positive = bus.de_positive.or(own.de_positive);
        own.drives_on_rising_edge = bus.drives_on_rising_edge.or(own.drives_on_rising_edge);
        timing.not_applied.extend_from_slice(not_applied);
    }
}
