//! The `panel-timing` and `display-timings` nodes of a device tree.

use std::array;

use super::entry::{Entry, Rank, TimingResult, in_use};
use super::parts::{clock_hz, levels, named};
use crate::syntax::{MinTypMax, Mistake, ModeFile, NodeId, Record, Tree};
use crate::timing::stated::{Ranges, Timing};
use crate::timing::{Mode, Notation};

const PANEL_TIMING: &str = "panel-timing";
pub(super) const DISPLAY_TIMINGS: &str = "display-timings";
pub(in crate::timing) const MARKS: &[&str] = &[PANEL_TIMING, DISPLAY_TIMINGS, "hactive"];

const CLOCK: &str = "clock-frequency";
const INTERLACED: &str = "interlaced";

/// The properties of each axis: active, front porch, sync and back porch.
pub(super) const LENGTHS: [[&str; 4]; 2] = [
    ["hactive", "hfront-porch", "hsync-len", "hback-porch"],
    ["vactive", "vfront-porch", "vsync-len", "vback-porch"],
];

/// In the order of `Signals`.
pub(super) const LEVELS: [&str; 4] =
    ["hsync-active", "vsync-active", "de-active", "pixelclk-active"];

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
    let entries = Entry::of_nodes(file, MARKS, is_timing, |_, _, node| timing(node, None));
    let Ok(Some(tree)) = file.tree_with(MARKS) else { return entries };
    let natives: Vec<_> = (0..tree.nodes.len()).map(|id| tree.target(id, "native-mode")).collect();
    let ranked = |entry: Entry| {
        let is_native = entry.node.is_some_and(|id| natives[tree.nodes[id].parent] == Some(id));
        entry.ranked_if(is_native, Rank::Native)
    };
    entries.into_iter().map(ranked).collect()
}

fn is_timing(tree: &Tree, id: NodeId) -> bool {
    let node = &tree.nodes[id];
    node.name == PANEL_TIMING
        || tree.nodes[node.parent].name == DISPLAY_TIMINGS
        || node.get(LENGTHS[0][0]).is_some()
}

/// The timing of a node. `size` stands in for its `hactive` and `vactive`.
pub(super) fn timing(node: &Record, size: Option<[u32; 2]>) -> TimingResult {
    for flag in ["doublescan", "doubleclk"] {
        if let Some(key) = node.get(flag)? {
            return Err(key.position.mistake(format!("{flag} is not supported")));
        }
    }
    let pixel_clock_hz =
        node.get(CLOCK)?.map_or(Ok(MinTypMax::default()), |key| key.range(u32::MAX))?;
    let axis = |axis: usize| -> Result<_, Mistake> {
        let [active, front, sync, back] =
            LENGTHS[axis].map(|name| node.required(name)?.range(u16::MAX.into()));
        Ok([size.map_or(active, |size| Ok(MinTypMax::exactly(size[axis])))?, front?, sync?, back?])
    };
    let mut timing = Timing::from_ranges(Ranges { pixel_clock_hz, h: axis(0)?, v: axis(1)? })?;
    let mut levels = [None; 4];
    for (level, name) in levels.iter_mut().zip(LEVELS) {
        let Some(key) = node.get(name)? else { continue };
        let value = key.range(u32::MAX)?.typ;
        *level = Some(value != 0);
        if value > 1 {
            timing
                .warnings
                .push(format!("{name} is {value} and should be 0 or 1; Linux takes it as 1"));
        }
    }
    Ok(timing.with_levels(levels).interlaced_if(node.get(INTERLACED)?.is_some()))
}

/// The lines within a node, with or without `hactive` and `vactive`.
pub(super) fn properties(timing: &Timing, has_size: bool) -> Vec<String> {
    let (mode, levels) = (&timing.mode, levels(timing));
    let [h_level, v_level, others @ ..]: [_; 4] = array::from_fn(|signal| {
        levels[signal].map(|level| format!("\t{} = <{}>;", LEVELS[signal], u8::from(level)))
    });
    let mut lines = vec![format!("\t/* {mode} */"), format!("\t{CLOCK} = <{}>;", clock_hz(mode))];
    for (axis, level) in named(mode, LENGTHS).into_iter().zip([h_level, v_level]) {
        let [size, blanking @ ..] = axis.map(|(name, length)| format!("\t{name} = <{length}>;"));
        lines.extend(has_size.then_some(size).into_iter().chain(blanking).chain(level));
    }
    lines.extend(others.into_iter().flatten());
    lines
}

pub(super) fn write(timing: &Timing) -> Vec<String> {
    let mut lines = vec![format!("{PANEL_TIMING} {{")];
    lines.extend(properties(timing, true));
    lines.extend(timing.mode.interlaced.then(|| format!("\t{INTERLACED};")));
    lines.push("};".into());
    lines
}
