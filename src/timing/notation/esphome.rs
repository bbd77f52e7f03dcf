//! A `display:` of ESPHome's YAML that drives an RGB panel.

use super::entry::Entry;
use super::form::{ESPHOME, ESPHOME_RPI_DPI_RGB};
use super::parts::number;
use crate::syntax::{Key, ModeFile, Position, Record};
use crate::timing::units::{KHZ, MHZ};

const PLATFORMS: [&str; 3] = ["rpi_dpi_rgb", "st7701s", "mipi_rgb"];

/// `name: value`, with the column of its name.
struct Line<'a> {
    column: usize,
    opens_item: bool,
    name: &'a str,
    value: &'a str,
    number: usize,
}

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let lines = Vec::from_iter(file.lines_if("platform:").filter_map(|(text, number)| {
        let rest = text.trim_start_matches([' ', '\t', '-']);
        let ((name, value), column) = (rest.split_once(':')?, text.len() - rest.len());
        let (opens_item, value) =
            (text[..column].contains('-'), value.trim().trim_matches(['"', '\'']));
        Some(Line { column, opens_item, name: name.trim(), value, number })
    }));
    let substitutions = lines.iter().skip_while(|line| line.name != "substitutions").skip(1);
    let substitutions = Vec::from_iter(substitutions.take_while(|line| line.column > 0));
    let entry = |(at, platform): (usize, &Line)| {
        let is_outside = |line: &Line| line.column < platform.column;
        let is_first = |line: &Line| line.opens_item && line.column == platform.column;
        let start = lines[..=at].iter().rposition(|it| is_first(it) || is_outside(it)).unwrap_or(0);
        let after = lines[at + 1..].iter().position(|it| is_first(it) || is_outside(it));
        let item = &lines[start..after.map_or(lines.len(), |after| at + 1 + after)];
        let keys = keys(item, platform.column, &substitutions);
        let id = keys.iter().find(|key| key.name == "id").map_or("", |key| &key.value);
        let form = if platform.value == PLATFORMS[0] { ESPHOME_RPI_DPI_RGB } else { ESPHOME };
        form.entry(&Record::of(id, Position::line(platform.number), &keys))
    };
    let is_panel =
        |(_, line): &(_, &Line)| line.name == "platform" && PLATFORMS.contains(&line.value);
    lines.iter().enumerate().filter(is_panel).map(entry).collect()
}

/// The keys of the item itself and of its `dimensions`.
fn keys(item: &[Line], column: usize, substitutions: &[&Line]) -> Vec<Key> {
    let (mut keys, mut parent) = (Vec::new(), "");
    for line in item {
        parent = if line.column == column { line.name } else { parent };
        let mut add = |name: &str, value: &str| {
            let variable = value.trim().strip_prefix('$').map(|it| it.trim_matches(['{', '}']));
            let known = substitutions.iter().find(|it| Some(it.name) == variable);
            let value = in_hz(known.map_or(value.trim(), |it| it.value));
            keys.push(Key::new(name.trim(), &value, Position::line(line.number)));
        };
        if line.name != "dimensions" {
            if line.column == column || parent == "dimensions" {
                add(line.name, line.value);
            }
        } else if let Some(map) = line.value.strip_prefix('{').and_then(|it| it.strip_suffix('}')) {
            map.split(',').filter_map(|it| it.split_once(':')).for_each(|(name, it)| add(name, it));
        } else if let Some((width, height)) = line.value.split_once(['x', 'X']) {
            add("width", width);
            add("height", height);
        }
    }
    keys
}

/// `16MHz` as a number. Any other value stays as it is.
fn in_hz(value: &str) -> String {
    let lowercase = value.to_ascii_lowercase();
    let in_unit =
        |(unit, hz): (&str, f64)| Some(number(lowercase.strip_suffix(unit)?.trim())? * hz);
    let hz = [("mhz", MHZ), ("khz", KHZ), ("hz", 1.0)].into_iter().find_map(in_unit);
    hz.map_or_else(|| value.into(), |hz| hz.round().to_string())
}
