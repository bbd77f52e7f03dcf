//! A panel from the ranges of a `display_timing` in a Linux driver, or of a device tree node.

use std::path::Path;

use super::mode_file;
use crate::document::error::InputError;
use crate::panel::{ActiveLevel, ClockEdge, InterfaceKind, Limits, Panel};
use crate::syntax::{MinTypMax, ModeFile, Position, Record};
use crate::text::listed;
use crate::timing::notation::bus_flags;
use crate::timing::{ModeFileError, Notation, Ranges, Timing, link_keys};

/// The panel of `FILE#NAME`, or of a file with one timing. `None` if the file is something else.
pub(in crate::document) fn panel(
    path: &Path,
    name: Option<&str>,
) -> Option<Result<Panel, InputError>> {
    // A pipe has been read already, as every other kind of PANEL.
    if !path.is_file() && !path.is_dir() {
        return None;
    }
    let file = mode_file::open(path, &|_| None).ok()?;
    let is_code = |name| {
        [Notation::DisplayTiming, Notation::Drm, Notation::DeviceTree]
            .map(Notation::name)
            .contains(&name)
    };
    if !file.entries(None).ok()?.iter().any(|entry| is_code(entry.notation)) {
        return None;
    }
    let panel = file.timings(name).and_then(|timings| of_timings(&timings, name, path));
    let panel = panel.map(|mut panel| {
        let description = name.and_then(|name| description_behind(&file, name));
        let member = |name| description.as_ref()?.get(name).ok()?;
        if let Some(mapping) = member("bus_format").and_then(link_keys::lvds_mapping) {
            panel.interface.kind = Some(InterfaceKind::Lvds);
            panel.interface.data_mapping = Some(mapping.into());
        }
        let bits = member("bpc").and_then(|key| u8::try_from(key.length().ok()?).ok());
        panel.optical.bits_per_color = bits.filter(|bits| (6..=16).contains(bits));
        panel
    });
    Some(panel.map_err(|problem| InputError::new(path.display(), problem)))
}

/// The `panel_desc` that `name` leads to.
fn description_behind<'a>(file: &'a ModeFile, name: &str) -> Option<Record<'a>> {
    let symbols = file.keys().symbols_behind(name);
    let mut descriptions = file.keys().records(&bus_flags::PANEL_DESC).into_iter();
    descriptions.find(|it| it.names.iter().any(|it| symbols.contains(&**it)))
}

fn of_timings(timings: &[Timing], name: Option<&str>, path: &Path) -> Result<Panel, ModeFileError> {
    const MAX_NAMED: usize = 4;
    let (timing, ranges) = match timings.iter().filter_map(with_ranges).collect::<Vec<_>>()[..] {
        [only] => only,
        [] => {
            let reason =
                "a fixed mode states no limits; give it as a MODE, or name a display_timing";
            return Err(timings[0].position.mistake(reason).into());
        }
        ref several => {
            let names =
                several.iter().filter_map(|(timing, _)| timing.name.as_deref()).take(MAX_NAMED);
            let reason = format!(
                "it holds {} timings with ranges ({}); choose one with FILE#NAME or FILE#NUMBER",
                several.len(),
                listed(names.chain((several.len() > MAX_NAMED).then_some("...")))
            );
            return Err(Position::default().mistake(reason).into());
        }
    };
    let name = name.filter(|name| name.parse::<usize>().is_err()).or(timing.name.as_deref());
    let mut panel = of_ranges(name.unwrap_or("unnamed"), ranges);
    let [h, v, de, edge] = timing.signals.levels();
    let signal = &mut panel.signal;
    [signal.hsync_active, signal.vsync_active, signal.de_active] =
        [h, v, de].map(|it| Some(if it? { ActiveLevel::High } else { ActiveLevel::Low }));
    // The panel samples on the edge on which the data does not change.
    signal.sample_edge = edge.map(|it| if it { ClockEdge::Falling } else { ClockEdge::Rising });
    panel.table_flags = timing.table_flags;
    if !timing.not_applied.is_empty() {
        let reasons = Vec::from_iter(timing.not_applied.iter().map(ToString::to_string));
        // Every verdict on a timing rests on its width.
        panel.unread.insert("timing.h_active".into(), reasons.join("; "));
    }
    panel.notes.push(format!(
        "The limits are the ranges in {}, not those of a datasheet.",
        path.display()
    ));
    Ok(panel)
}

fn with_ranges(timing: &Timing) -> Option<(&Timing, &Ranges)> {
    let ranges = timing.ranges.as_deref()?;
    // A node of single values is what one board sends, and not what the panel takes.
    (timing.node.is_none() || ranges.all().any(|it| it.min != it.max)).then_some((timing, ranges))
}

fn of_ranges(name: &str, ranges: &Ranges) -> Panel {
    // A few drivers list a back porch from high to low.
    let limits = |MinTypMax { min: first, typ, max: last }| {
        let [min, typ, max] = [first.min(last), typ, first.max(last)].map(|it| Some(it.into()));
        Limits { min, typ, max }
    };
    let mut panel = Panel::new(name);
    let table = &mut panel.timing;
    (table.h_active, table.v_active) = (Some(ranges.h[0].typ), Some(ranges.v[0].typ));
    if ranges.pixel_clock_hz != MinTypMax::default() {
        // A mode's clock is whole kHz, so the limits are cut in the same way.
        table.pixel_clock_mhz = limits(ranges.pixel_clock_hz).map(|hz| (hz / 1e3).floor() / 1e3);
    }
    [_, table.h_front, table.h_sync, table.h_back] = ranges.h.map(limits);
    [_, table.v_front, table.v_sync, table.v_back] = ranges.v.map(limits);
    panel
}
