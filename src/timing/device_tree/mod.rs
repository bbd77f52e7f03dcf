//! Reading the `panel-timing` and `display-timings` nodes of device tree source.

mod cells;
mod preprocess;
mod tree;

use preprocess::Source;
use tree::{Node, NodeId, Property, State, Tree};

use super::{Axis, Mode};

pub(super) const PANEL_TIMING: &str = "panel-timing";
const DISPLAY_TIMINGS: &str = "display-timings";
const NATIVE_MODE: &str = "native-mode";
pub(super) const CLOCK: &str = "clock-frequency";
pub(super) const INTERLACED: &str = "interlaced";

/// The properties of an axis: active, front porch, sync, back porch and polarity.
type AxisProperties = [&'static str; 5];
pub(super) const HORIZONTAL: AxisProperties =
    ["hactive", "hfront-porch", "hsync-len", "hback-porch", "hsync-active"];
pub(super) const VERTICAL: AxisProperties =
    ["vactive", "vfront-porch", "vsync-len", "vback-porch", "vsync-active"];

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
    /// Its typical values.
    pub mode: Mode,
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

impl DeviceTreeError {
    fn at(line: usize, reason: impl Into<String>) -> Self {
        Self::Mistake { line, reason: reason.into() }
    }
}

/// Every timing in device tree source, be it one node or a board's whole file.
///
/// The list is never empty, and starts with what `native-mode` names. Timings under a disabled
/// node count only if there are no others.
pub fn from_device_tree(text: &str) -> Result<Vec<TimingNode>, DeviceTreeError> {
    let source = Source::new(text.trim_start_matches('\u{FEFF}'));
    if ![PANEL_TIMING, DISPLAY_TIMINGS, HORIZONTAL[0]].iter().any(|word| source.text.contains(word))
    {
        return Err(DeviceTreeError::NoTiming);
    }
    let board = Board { tree: Tree::read(&source.text)?, source: &source };
    let states = board.tree.states();
    let mut ids: Vec<_> = (0..states.len()).filter(|id| board.is_timing(*id)).collect();
    let best = ids.iter().map(|id| states[*id]).max().filter(|state| *state != State::Deleted);
    let best = best.ok_or(DeviceTreeError::NoTiming)?;
    ids.retain(|id| states[*id] == best);
    ids.sort_by_cached_key(|id| !board.is_native(*id));
    ids.into_iter().map(|id| board.timing(&board.tree.nodes[id])).collect()
}

struct Board<'a> {
    tree: Tree<'a>,
    source: &'a Source,
}

impl Board<'_> {
    fn is_timing(&self, id: NodeId) -> bool {
        let node = &self.tree.nodes[id];
        let parent_name = self.tree.nodes[node.parent].name;
        node.name == PANEL_TIMING
            || parent_name == DISPLAY_TIMINGS
            || node.properties.contains_key(HORIZONTAL[0])
    }

    /// Source refers by label. A decompiled tree has the number of the node's `phandle` instead.
    fn is_native(&self, id: NodeId) -> bool {
        let node = &self.tree.nodes[id];
        self.tree.nodes[node.parent].properties.get(NATIVE_MODE).is_some_and(|native| {
            self.tree.referred(native.value.trim_matches(['<', '>', ' '])) == Some(id)
                || node.properties.get("phandle").is_some_and(|own| own.value == native.value)
        })
    }

    fn timing(&self, node: &Node) -> Result<TimingNode, DeviceTreeError> {
        for flag in ["doublescan", "doubleclk"] {
            if let Some(property) = self.property(node, flag)? {
                return Err(DeviceTreeError::at(property.line, format!("{flag} is not supported")));
            }
        }
        // Linux drops what is left of a kHz, too.
        let clock_khz = self.required(node, CLOCK, 1000..=u32::MAX)? / 1000;
        let frame = Mode::new(clock_khz, self.axis(node, HORIZONTAL)?, self.axis(node, VERTICAL)?);
        Ok(TimingNode {
            name: node.name.into(),
            labels: node.labels.iter().copied().map(String::from).collect(),
            line: node.line,
            mode: self.property(node, INTERLACED)?.map_or(frame, |_| frame.into_fields()),
        })
    }

    fn axis(&self, node: &Node, names: AxisProperties) -> Result<Axis, DeviceTreeError> {
        let [active, front, sync, back, polarity] = names;
        let length = |name| self.required(node, name, 0..=u16::MAX.into()).map(u32::cast_signed);
        let is_positive = self.typical(node, polarity, 0..=1)? == Some(1);
        Ok(Axis::new(length(active)?, length(front)?, length(sync)?, length(back)?, is_positive))
    }

    fn required(&self, node: &Node, name: &str, allowed: Allowed) -> Result<u32, DeviceTreeError> {
        self.typical(node, name, allowed)?.ok_or_else(|| {
            DeviceTreeError::at(node.line, format!("the node {} has no {name}", node.name))
        })
    }

    /// The one cell of a property, or the middle one of `<min typ max>`.
    fn typical(
        &self,
        node: &Node,
        name: &str,
        allowed: Allowed,
    ) -> Result<Option<u32>, DeviceTreeError> {
        let Some(property) = self.property(node, name)? else { return Ok(None) };
        let mistake = |reason| DeviceTreeError::at(property.line, format!("{name}: {reason}"));
        match cells::read(property.value, &self.source.macros).map_err(mistake)?[..] {
            [value] | [_, value, _] if allowed.contains(&value) => Ok(Some(value)),
            [value] | [_, value, _] => {
                let (min, max) = allowed.into_inner();
                Err(mistake(format!("{value} does not fit; allowed: {min} to {max}")))
            }
            ref cells => {
                Err(mistake(format!("has {} cells; give <typ> or <min typ max>", cells.len())))
            }
        }
    }

    fn property<'a>(
        &self,
        node: &'a Node,
        name: &str,
    ) -> Result<Option<&'a Property<'a>>, DeviceTreeError> {
        match node.properties.get(name) {
            Some(Property { line, .. }) if self.source.uncertain_lines.contains(line) => {
                let reason = "depends on an #if that this file does not decide; run it through cpp";
                Err(DeviceTreeError::at(*line, format!("{name} {reason}")))
            }
            property => Ok(property),
        }
    }
}

type Allowed = std::ops::RangeInclusive<u32>;
