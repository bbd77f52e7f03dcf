//! A device tree's nodes and properties, from source, a blob or a folder.

use std::collections::{BTreeMap, HashMap};
use std::iter;

use super::expression::evaluate;
use super::key::{Key, Record};
use super::position::{Mistake, Position};

/// A node's index in [`Tree::nodes`]. A parent comes before its children.
pub(crate) type NodeId = usize;

/// What an overlay or the compiler keeps beside the hardware. It repeats the names of properties.
const BOOKKEEPING: [&str; 4] = ["__overrides__", "__symbols__", "__fixups__", "__local_fixups__"];

#[derive(Debug, Default)]
pub(crate) struct Node {
    pub name: String,
    pub labels: Vec<String>,
    pub position: Position,
    pub parent: NodeId,
    pub properties: BTreeMap<String, Key>,
    pub children: BTreeMap<String, NodeId>,
    pub(super) state: State,
    /// What the source leaves open about it: a deletion under an `#if`, or text that is cut off.
    pub(super) undecided: Vec<Mistake>,
}

impl Node {
    pub fn get(&self, name: &str) -> Option<&Key> {
        self.properties.get(name)
    }
}

/// Whether a node counts. A child counts no more than its parent.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
    Deleted,
    Disabled,
    #[default]
    Enabled,
}

#[derive(Debug)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    labels: HashMap<String, NodeId>,
    phandles: HashMap<u32, NodeId>,
}

impl Tree {
    pub const ROOT: NodeId = 0;

    /// A tree of only its root.
    pub fn new(position: Position) -> Self {
        let root = Node { name: "/".into(), position, ..Node::default() };
        Self { nodes: vec![root], labels: HashMap::new(), phandles: HashMap::new() }
    }

    pub fn add_node(&mut self, parent: NodeId, name: &str, position: Position) -> NodeId {
        let id = self.nodes.len();
        self.nodes.push(Node { name: name.into(), position, parent, ..Node::default() });
        self.nodes[parent].children.insert(name.into(), id);
        id
    }

    pub(super) fn add_label(&mut self, id: NodeId, label: &str) {
        if self.labels.insert(label.into(), id) != Some(id) {
            self.nodes[id].labels.push(label.into());
        }
    }

    /// Works out what follows from the whole tree: phandles, labels, fragments and states.
    pub(super) fn finish(mut self) -> Self {
        self.index_phandles();
        let symbols = self.at_path("__symbols__").map(|id| self.nodes[id].properties.clone());
        for (label, path) in symbols.unwrap_or_default() {
            if let Some(id) = path.strings().first().and_then(|path| self.at_path(path)) {
                self.add_label(id, &label);
            }
        }
        self.apply_fragments();
        for id in 0..self.nodes.len() {
            let node = &self.nodes[id];
            let status = node.get("status").filter(|key| key.certain().is_ok());
            let status = status.map(Key::strings).unwrap_or_default();
            let own = match status.first() {
                _ if BOOKKEEPING.contains(&node.name.as_str()) => State::Deleted,
                // A Raspberry Pi applies such a fragment only if a parameter asks for it.
                _ if node.name == "__dormant__" => State::Disabled,
                None | Some(&"okay" | &"ok") => State::Enabled,
                Some(_) => State::Disabled,
            };
            self.nodes[id].state = own.min(node.state).min(self.nodes[node.parent].state);
        }
        self
    }

    pub(super) fn index_phandles(&mut self) {
        for (id, node) in self.nodes.iter().enumerate() {
            let phandle = node.get("phandle").or(node.get("linux,phandle"));
            self.phandles.extend(phandle.and_then(|key| Some((key.cell(0).ok()?, id))));
        }
    }

    /// Every node that is not deleted.
    pub fn ids(&self) -> impl Iterator<Item = NodeId> {
        (0..self.nodes.len()).filter(|id| self.state(*id) != State::Deleted)
    }

    pub fn state(&self, id: NodeId) -> State {
        self.nodes[id].state
    }

    /// The node that a cell names: `&label`, `&{/path}`, or the number of a `phandle`.
    pub(super) fn referred(&self, cell: &str) -> Option<NodeId> {
        let Some(name) = cell.strip_prefix('&') else {
            return self.phandles.get(&(evaluate(cell).ok()? as u32)).copied();
        };
        let found = match name.strip_prefix('{') {
            Some(path) => self.at_path(path.trim_end_matches('}')),
            None => self.labels.get(name).copied(),
        };
        // A file may add to a node that it does not declare.
        found.or_else(|| self.nodes[Self::ROOT].children.get(cell).copied())
    }

    /// The node that the first cell of a property names, as in `backlight = <&light>`.
    pub fn target(&self, id: NodeId, property: &str) -> Option<NodeId> {
        self.referred(self.nodes[id].get(property)?.cell_texts().first()?)
    }

    fn at_path(&self, path: &str) -> Option<NodeId> {
        let mut steps = path.split('/').filter(|step| !step.is_empty());
        steps.try_fold(Self::ROOT, |node, step| self.nodes[node].children.get(step).copied())
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(id), |id| (*id != Self::ROOT).then(|| self.nodes[*id].parent))
    }

    /// The properties of a node, under its name and its labels.
    pub fn record(&self, id: NodeId) -> Record<'_> {
        let node = &self.nodes[id];
        let names = iter::once(&node.name).chain(&node.labels).cloned().collect();
        let position = Position { branch: None, ..node.position.clone() };
        Record {
            names,
            position,
            keys: node.properties.values().collect(),
            not_applied: Vec::new(),
        }
    }

    /// Whether each node has `wanted` as a name, a label or a `compatible`, or is below one that has.
    pub fn within(&self, wanted: &str) -> Vec<bool> {
        let mut within: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            within.push(
                within.get(node.parent) == Some(&true)
                    || node.name.trim_start_matches('&') == wanted
                    || node.labels.iter().any(|label| label == wanted)
                    || node.get("compatible").is_some_and(|key| key.strings().contains(&wanted)),
            );
        }
        within
    }
}
