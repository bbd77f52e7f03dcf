//! Zephyr's `display-timings`: Linux's names in the node itself, and the size in its parent.

use super::dts::{self, DISPLAY_TIMINGS, LENGTHS, LEVELS};
use super::entry::{Entry, TimingResult};
use super::parts::levels;
use crate::syntax::{ModeFile, NodeId, Record, Tree};
use crate::timing::stated::Timing;

const SIZE: [&str; 2] = ["width", "height"];

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    let is_timing = |tree: &Tree, id: NodeId| {
        let (node, [active, front, ..]) = (&tree.nodes[id], LENGTHS[0]);
        node.name == DISPLAY_TIMINGS && node.get(front).is_some() && node.get(active).is_none()
    };
    let mut entries = Entry::of_nodes(file, &[DISPLAY_TIMINGS], is_timing, timing);
    // `dts` reports a tree that cannot be read.
    entries.retain(|entry| entry.node.is_some());
    entries
}

fn timing(tree: &Tree, id: NodeId, node: &Record) -> TimingResult {
    let parent = tree.record(tree.nodes[id].parent);
    let [width, height] = SIZE.map(|name| parent.required(name)?.length().map(i32::cast_unsigned));
    dts::timing(node, Some([width?, height?]))
}

/// The lines go inside the node of the display controller.
pub(super) fn write(timing: &Timing) -> Vec<String> {
    let mut lines = vec![
        format!("{} = <{}>;", SIZE[0], timing.mode.h.active),
        format!("{} = <{}>;", SIZE[1], timing.mode.v.active),
        format!("{DISPLAY_TIMINGS} {{"),
        "\tcompatible = \"zephyr,panel-timing\";".into(),
    ];
    lines.extend(dts::properties(timing, false));
    let unstated = LEVELS.iter().zip(levels(timing)).filter(|(_, level)| level.is_none());
    lines.extend(
        unstated.map(|(name, _)| format!("\t/* Zephyr requires {name}: see the datasheet. */")),
    );
    lines.push("};".into());
    lines
}
