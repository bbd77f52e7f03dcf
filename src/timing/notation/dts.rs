//! The `panel-timing` and `display-timings` nodes of a device tree.

use super::entry::{Entry, Rank, in_use};
use super::form::{DEVICE_TREE, Form};
use super::parts::clock_hz;
use crate::syntax::{Mistake, ModeFile, NodeId, Tree};
use crate::timing::stated::Timing;
use crate::timing::{Mode, Notation};

const PANEL_TIMING: &str = "panel-timing";
pub(super) const DISPLAY_TIMINGS: &str = "display-timings";
pub(in crate::timing) const MARKS: &[&str] = &[PANEL_TIMING, DISPLAY_TIMINGS, "hactive"];

/// A timing in a device tree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimingNode {
    /// The node's name, such as `panel-timing` or `timing@0`.
    pub name: String,
    /// Its labels.
    pub labels: Vec<String>,
    /// The line that it starts on, counted from 1.
    pub line: usize,
    /// Its typical values. The clock is 0 if the node has none.
    pub mode: Mode,
    /// What is amiss in it.
    pub warnings: Vec<String>,
}

/// Why device tree source gave no timing.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum DeviceTreeError {
    #[error("it has no {PANEL_TIMING} or {DISPLAY_TIMINGS} node; included files are not read")]
    NoTiming,
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Mistake { line: usize, reason: String },
}

impl From<Mistake> for DeviceTreeError {
    fn from(Mistake { position, reason }: Mistake) -> Self {
        Self::Mistake { line: position.line.unwrap_or(1), reason }
    }
}

/// Every timing in device tree source, be it one node or a board's whole file.
/// [`document::modes`](crate::document::modes) also follows includes, and reads compiled trees.
///
/// The list is never empty, and starts with what `native-mode` names. Timings under a disabled
/// node count only if there are no others.
pub fn from_device_tree(text: &str) -> Result<Vec<TimingNode>, DeviceTreeError> {
    let file = ModeFile::alone(text)?;
    let mut entries = in_use(Notation::DeviceTree.row().entries(&file).collect());
    if entries.is_empty() {
        return Err(DeviceTreeError::NoTiming);
    }
    entries.sort_by_key(|entry| entry.rank != Rank::Native);
    let node = |Entry { names, position, timing, .. }| {
        let (Timing { mode, mut warnings, not_applied, .. }, mut names) =
            (timing?, names.into_iter());
        warnings.extend(not_applied.iter().map(Mistake::to_string));
        let (name, line) = (names.next().unwrap_or_default(), position.line.unwrap_or(1));
        Ok(TimingNode { name, labels: names.collect(), line, mode, warnings })
    };
    entries.into_iter().map(node).collect()
}

pub(super) fn read(file: &ModeFile) -> Vec<Entry> {
    Entry::of_nodes(file, MARKS, |tree, id| {
        let (node, list) = (&tree.nodes[id], tree.nodes[id].parent);
        let is_timing = node.name == PANEL_TIMING
            || tree.nodes[list].name == DISPLAY_TIMINGS
            || node.get("hactive").is_some();
        let entry = is_timing.then(|| entry(tree, id).in_node(tree, id))?;
        Some(entry.ranked_if(tree.target(list, "native-mode") == Some(id), Rank::Native))
    })
}

fn entry(tree: &Tree, id: NodeId) -> Entry {
    let node = tree.record(id);
    let timing = DEVICE_TREE.timing(&node).map(|mut timing| {
        timing.sync_edge = timing.sync_edge.or(timing.signals.drives_on_rising_edge);
        for name in DEVICE_TREE.levels.map(|level| level.high) {
            let odd = node.number(name).ok().flatten().filter(|value| *value > 1.0);
            timing.warnings.extend(odd.map(|value| {
                format!("{name} is {value} and should be 0 or 1; Linux takes it as 1")
            }));
        }
        timing
    });
    Entry::of(&node, timing)
}

/// The lines within a node, with or without the width and the height.
pub(super) fn properties(
    form: &Form,
    mode: &Mode,
    levels: [Option<bool>; 4],
    has_size: bool,
) -> Vec<String> {
    let [h_level, v_level, others @ ..] = [0, 1, 2, 3].map(|signal| {
        let (name, is_set) = form.levels[signal].spelling(levels[signal]?);
        Some(format!("\t{name} = <{}>;", u8::from(is_set)))
    });
    let mut lines =
        vec![format!("\t/* {mode} */"), format!("\tclock-frequency = <{}>;", clock_hz(mode))];
    for (axis, level) in form.numbers(mode).into_iter().zip([h_level, v_level]) {
        let [size, blanking @ ..] = axis.map(|(name, length)| format!("\t{name} = <{length}>;"));
        lines.extend(has_size.then_some(size).into_iter().chain(blanking).chain(level));
    }
    lines.extend(others.into_iter().flatten());
    lines
}

/// Only the levels that are stated. Each property sets a flag even at 0, and Linux rejects an
/// override whose flags are not the driver's.
pub(super) fn write(timing: &Timing) -> Vec<String> {
    let mut lines = vec![format!("{PANEL_TIMING} {{")];
    lines.extend(properties(&DEVICE_TREE, &timing.mode, timing.signals.levels(), true));
    let own_edge = timing.display_flags().own_sync_edge();
    lines.extend(own_edge.map(|edge| format!("\tsyncclk-active = <{}>;", u8::from(edge))));
    lines.extend(timing.mode.interlaced.then(|| "\tinterlaced;".into()));
    lines.push("};".into());
    lines
}
