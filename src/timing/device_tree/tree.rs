//! Nodes and properties, merged as `dtc` merges them. Values stay text until they are needed.

use std::collections::HashMap;

use super::DeviceTreeError;
use super::preprocess::DISABLED;

/// A node's place in [`Tree::nodes`]. A parent comes before its children.
pub(super) type NodeId = usize;

const ROOT: NodeId = 0;

#[derive(Default)]
pub(super) struct Node<'a> {
    pub name: &'a str,
    pub labels: Vec<&'a str>,
    pub line: usize,
    pub parent: NodeId,
    pub properties: HashMap<&'a str, Property<'a>>,
    children: HashMap<&'a str, NodeId>,
    is_deleted: bool,
}

pub(super) struct Property<'a> {
    /// What follows the `=`; empty for a flag.
    pub value: &'a str,
    pub line: usize,
}

/// Whether a node counts. A child is the least of itself and its parent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Deleted,
    Disabled,
    Enabled,
}

pub(super) struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    labels: HashMap<&'a str, NodeId>,
}

impl<'a> Tree<'a> {
    /// Reads preprocessed text. Statements outside any node go to the root, so a fragment works.
    pub fn read(text: &'a str) -> Result<Self, DeviceTreeError> {
        let root = Node { name: "/", line: 1, ..Node::default() };
        let mut tree = Self { nodes: vec![root], labels: HashMap::new() };
        let mut open: Vec<(NodeId, usize)> = Vec::new();
        for (statement, end, line) in statements(text) {
            let current = open.last().map_or(ROOT, |(node, _)| *node);
            if lacks_semicolon(statement, end) {
                return Err(DeviceTreeError::at(line, "the property has no ; after it"));
            }
            match end {
                '{' => open.push((tree.open(current, statement, line), line)),
                ';' => tree.state(current, statement, line),
                _ => {
                    open.pop().ok_or_else(|| DeviceTreeError::at(line, "this } closes no node"))?;
                }
            }
        }
        match open.pop() {
            Some((_, line)) => Err(DeviceTreeError::at(line, "this node has no closing }")),
            None => Ok(tree),
        }
    }

    /// The node that `&label` or `&{/path}` names.
    pub fn referred(&self, reference: &str) -> Option<NodeId> {
        let name = reference.strip_prefix('&')?;
        let Some(path) = name.strip_prefix('{') else { return self.labels.get(name).copied() };
        let mut steps = path.trim_end_matches('}').split('/').filter(|step| !step.is_empty());
        steps.try_fold(ROOT, |node, step| self.nodes[node].children.get(step).copied())
    }

    /// The state of each node.
    pub fn states(&self) -> Vec<State> {
        let mut states: Vec<State> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let own = match node.properties.get("status") {
                _ if node.is_deleted => State::Deleted,
                Some(status) if status.value == DISABLED => State::Disabled,
                _ => State::Enabled,
            };
            states.push(states.get(node.parent).map_or(own, |parent| own.min(*parent)));
        }
        states
    }

    /// The node that `head`, such as `label: name@0`, opens or opens again.
    fn open(&mut self, parent: NodeId, head: &'a str, line: usize) -> NodeId {
        let mut parts = head.rsplit(':').map(last_word);
        let name = parts.next().unwrap_or_default();
        let known = if name == "/" { Some(ROOT) } else { self.find(parent, name) };
        let id = known.unwrap_or_else(|| {
            let id = self.nodes.len();
            self.nodes.push(Node { name, line, parent, ..Node::default() });
            self.nodes[parent].children.insert(name, id);
            id
        });
        for label in parts {
            self.labels.insert(label, id);
            self.nodes[id].labels.push(label);
        }
        id
    }

    fn find(&self, parent: NodeId, name: &str) -> Option<NodeId> {
        let id = self.referred(name).or_else(|| self.nodes[parent].children.get(name).copied());
        id.filter(|id| !self.nodes[*id].is_deleted)
    }

    /// Follows a statement that ended in a semicolon.
    fn state(&mut self, node: NodeId, statement: &'a str, line: usize) {
        if let Some(name) = statement.strip_prefix("/delete-property/") {
            self.nodes[node].properties.remove(name.trim());
        } else if let Some(name) = statement.strip_prefix("/delete-node/") {
            if let Some(deleted) = self.find(node, name.trim()) {
                self.nodes[deleted].is_deleted = true;
            }
        } else {
            let (head, value) = statement.split_once('=').unwrap_or((statement, ""));
            let property = Property { value: value.trim(), line };
            self.nodes[node].properties.insert(last_word(head), property);
        }
    }
}

/// Whether a property runs on into the next one or into a brace, which would hide one of them.
fn lacks_semicolon(statement: &str, end: char) -> bool {
    let before_parentheses = statement.split('(').next().unwrap_or_default();
    before_parentheses.matches('=').count() > usize::from(end == ';')
}

/// Labels, `/include/` and macro calls may stand before a name.
fn last_word(text: &str) -> &str {
    text.split([':', ' ', '\t', '\n']).rfind(|word| !word.is_empty()).unwrap_or_default()
}

/// Each piece of text before a `{`, `}` or `;`, with that character and the line where it starts.
fn statements(text: &str) -> impl Iterator<Item = (&str, char, usize)> {
    let (mut start, mut line, mut is_in_path) = (0, 1, false);
    let line_feeds = |text: &str| text.matches('\n').count();
    text.char_indices().filter_map(move |(index, character)| {
        let was_in_path = is_in_path;
        match character {
            '{' => is_in_path = text[..index].ends_with('&'),
            '}' | ';' => is_in_path = false,
            _ => return None,
        }
        if was_in_path || is_in_path {
            return None;
        }
        let piece = &text[start..index];
        (start, line) = (index + 1, line + line_feeds(piece));
        Some((piece.trim(), character, line - line_feeds(piece.trim_start())))
    })
}
