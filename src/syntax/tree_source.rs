//! Device tree source, merged as `dtc` merges it. Values stay text until they are needed.

use super::key::Key;
use super::lexer::{statements, tokens};
use super::position::{Mistake, Position};
use super::preprocess::Preprocessed;
use super::tree::{NodeId, State, Tree};

/// Statements outside any node go to the root, so a fragment works.
pub(super) fn read(source: &Preprocessed) -> Result<Tree, Mistake> {
    let mut tree = Tree::new(Position::line(1));
    let mut open: Vec<(NodeId, Position)> = Vec::new();
    for (statement, end, offset) in statements(source.code()) {
        let current = open.last().map_or(Tree::ROOT, |(node, _)| *node);
        let position = source.position(offset);
        // Outside all nodes, a line of prose may have an `=` too.
        if !(open.is_empty() && end == "{") && lacks_semicolon(statement, end) {
            return Err(position.mistake("the property has no ; after it"));
        }
        match end {
            "{" => open.push((open_node(&mut tree, current, statement, &position), position)),
            ";" => follow(&mut tree, current, statement, position),
            _ => _ = open.pop().ok_or_else(|| position.mistake("this } closes no node"))?,
        }
    }
    if let Some((_, position)) = open.pop() {
        let reason =
            "this node has no closing }, so what follows it in the whole file was not read";
        tree.nodes[Tree::ROOT].undecided.push(position.mistake(reason));
    }
    Ok(tree)
}

/// The node that `head`, such as `label: name@0`, opens or opens again.
fn open_node(tree: &mut Tree, parent: NodeId, head: &str, position: &Position) -> NodeId {
    let mut parts = head.rsplit(':').map(last_word);
    let name = parts.next().unwrap_or_default();
    let known = if name == "/" { Some(Tree::ROOT) } else { find(tree, parent, name) };
    let id = known.unwrap_or_else(|| tree.add_node(parent, name, position.clone()));
    parts.for_each(|label| tree.add_label(id, label));
    id
}

fn find(tree: &Tree, parent: NodeId, name: &str) -> Option<NodeId> {
    let referred = name.starts_with('&').then(|| tree.referred(name)).flatten();
    let id = referred.or_else(|| tree.nodes[parent].children.get(name).copied());
    id.filter(|id| tree.state(*id) != State::Deleted)
}

/// Follows a statement that ended in a semicolon.
fn follow(tree: &mut Tree, node: NodeId, statement: &str, position: Position) {
    let undecided = Key::new(statement, "", position.clone()).certain().err();
    if let Some(name) = statement.strip_prefix("/delete-property/") {
        match undecided {
            Some(mistake) => tree.nodes[node].undecided.push(mistake),
            None => _ = tree.nodes[node].properties.remove(name.trim()),
        }
    } else if let Some(name) = statement.strip_prefix("/delete-node/").map(str::trim) {
        // The node of a label from another file is kept, to say that it was not followed.
        let foreign = |tree: &mut Tree| tree.add_node(Tree::ROOT, name, position);
        let known = find(tree, node, name).or_else(|| name.starts_with('&').then(|| foreign(tree)));
        match (known, undecided) {
            (Some(id), Some(mistake)) => tree.nodes[id].undecided.push(mistake),
            (Some(id), None) => tree.nodes[id].state = State::Deleted,
            (None, _) => {}
        }
    } else if !statement.is_empty() {
        let (head, value) = statement.split_once('=').unwrap_or((statement, ""));
        let name = last_word(head);
        tree.nodes[node].properties.insert(name.into(), Key::new(name, value, position));
    }
}

/// Whether a property runs on into the next one or into a brace, which would hide one of them.
fn lacks_semicolon(statement: &str, end: &str) -> bool {
    tokens(statement).filter(|(_, token)| *token == "=").count() > usize::from(end == ";")
}

/// Labels and macro calls may stand before a name.
fn last_word(text: &str) -> &str {
    text.split([':', ' ', '\t', '\n']).rfind(|word| !word.is_empty()).unwrap_or_default()
}
