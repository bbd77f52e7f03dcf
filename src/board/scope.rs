//! The keys of a board's file that bear on one panel.

use crate::timing::{Key, Mistake, ModeFile, NodeId, State, Timing, Tree};

/// Keys, those nearest to the panel first.
pub(super) struct Scope<'a> {
    pub keys: Vec<&'a Key>,
    /// Whether the panel hangs on a DSI host, or has a port that leads to one.
    pub is_on_dsi: bool,
    /// Whether the panel has one port, where two LVDS channels take two.
    pub has_one_port: bool,
}

impl<'a> Scope<'a> {
    /// For a file that is no device tree. Keys outside the timing's own section count only if
    /// there is no other timing that they could belong to.
    pub fn of_text(file: &'a ModeFile, timing: &'a Timing, is_alone: bool) -> Self {
        let others = file.keys().all.iter().filter(|_| is_alone && timing.keys.is_empty());
        let keys = timing.keys.iter().rev().chain(others.rev()).collect();
        Self { keys, is_on_dsi: false, has_one_port: false }
    }

    /// The timing or panel at `start`, its ports, its backlight, and all that they hang on.
    pub fn of_tree(tree: &'a Tree, start: NodeId) -> Self {
        let name = |id: NodeId| &tree.nodes[id].name;
        let is_timing = |id: &NodeId| {
            name(*id).contains("timing") || name(tree.nodes[*id].parent).ends_with("timings")
        };
        let panel = tree.ancestors(start).find(|id| !is_timing(id)).unwrap_or(Tree::ROOT);
        let children = |ids: &[NodeId], prefix: &str| -> Vec<NodeId> {
            let all = ids.iter().flat_map(|id| tree.nodes[*id].children.values().copied());
            all.filter(|id| name(*id).starts_with(prefix) && tree.state(*id) != State::Deleted)
                .collect()
        };
        let mut ports = children(&[panel], "port");
        ports.extend(children(&ports, "port"));
        ports.retain(|id| name(*id) != "ports");
        let endpoints = children(&ports, "endpoint");
        let referred =
            |id: NodeId, key| tree.referred(tree.nodes[id].get(key)?.cell_texts().first()?);
        let remotes = endpoints.iter().filter_map(|id| referred(*id, "remote-endpoint"));
        let starts =
            [start].into_iter().chain(ports.iter().chain(&endpoints).copied()).chain(remotes);
        let mut ids: Vec<_> = starts.flat_map(|id| tree.ancestors(id)).collect();
        let is_on_dsi = ids.iter().any(|id| name(*id).contains("dsi"));

        let lights = enabled(tree).filter(|id| is_compatible(tree, *id, "pwm-backlight"));
        ids.extend(match (tree.nodes[panel].get("backlight"), &lights.collect::<Vec<_>>()[..]) {
            (None, [only]) => Some(*only),
            _ => referred(panel, "backlight"),
        });
        let keys = ids.into_iter().flat_map(|id| tree.nodes[id].properties.values()).collect();
        Self { keys, is_on_dsi, has_one_port: ports.len() == 1 }
    }

    /// The nearest key that has the first of `names` that any has.
    pub fn get(&self, names: &[&str]) -> Result<Option<&'a Key>, Mistake> {
        let key = names.iter().find_map(|name| self.keys.iter().find(|key| key.name == *name));
        key.map(|key| key.certain()).transpose()
    }
}

fn enabled(tree: &Tree) -> impl Iterator<Item = NodeId> {
    (0..tree.nodes.len()).filter(|id| tree.state(*id) == State::Enabled)
}

fn is_compatible(tree: &Tree, id: NodeId, word: &str) -> bool {
    tree.nodes[id].get("compatible").is_some_and(|key| key.value.contains(word))
}

/// The first panel that is switched on, or the one called `name`, whether it has a timing or not.
pub(super) fn panel_node(tree: &Tree, name: Option<&str>) -> Option<NodeId> {
    let chosen = name.map(|name| tree.within(name));
    enabled(tree).filter(|id| chosen.as_ref().is_none_or(|chosen| chosen[*id])).find(|id| {
        let node = &tree.nodes[*id];
        node.name.trim_start_matches('&').starts_with("panel")
            || is_compatible(tree, *id, "panel")
            || node.get("backlight").is_some_and(|key| key.value.starts_with('<'))
    })
}
