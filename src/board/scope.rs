//! The keys of a board's file that bear on one panel.

use crate::timing::{Key, Mistake, ModeFile, NodeId, Place, State, Timing, Tree};

/// Parts of the `compatible` of bridges that take DSI.
const DSI_BRIDGES: [&str; 2] = ["sn65dsi8", "tc358775"];

/// Keys, those nearest to the panel first.
pub(super) struct Scope<'a> {
    pub keys: Vec<&'a Key>,
    /// Whether the panel hangs on a DSI host, or has a port that leads to one.
    pub is_on_dsi: bool,
    /// Whether that host drives a bridge, and not the panel itself.
    pub is_bridged: bool,
    /// Whether the panel has one port, where two LVDS channels take two.
    pub has_one_port: bool,
    /// The undecided `#if` that the timing stands under, as its settings may too.
    branch: Option<usize>,
}

impl<'a> Scope<'a> {
    /// For a file that is no device tree. Keys outside the timing's own section count only if
    /// there is no other timing that they could belong to.
    pub fn of_text(file: &'a ModeFile, timing: &'a Timing, is_alone: bool) -> Self {
        // ESP-IDF sets the bus up in a structure of its own.
        let is_spread = timing.keys.is_empty() || timing.notation == "esp-dsi";
        let others = file.keys().all.iter().filter(|_| is_alone && is_spread);
        let keys = timing.keys.iter().rev().chain(others.rev()).collect();
        let branch = timing.place.branch;
        Self { keys, is_on_dsi: false, is_bridged: false, has_one_port: false, branch }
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
        let ports_of = |device| {
            let mut ports = children(&[device], "port");
            ports.extend(children(&ports, "port"));
            ports.retain(|id| name(*id) != "ports");
            ports
        };
        let ports = ports_of(panel);
        let endpoints = children(&ports, "endpoint");
        let referred =
            |id: NodeId, key| tree.referred(tree.nodes[id].get(key)?.cell_texts().first()?);
        let remotes = endpoints.iter().filter_map(|id| referred(*id, "remote-endpoint"));
        let starts =
            [start].into_iter().chain(ports.iter().chain(&endpoints).copied()).chain(remotes);
        let mut ids: Vec<_> = starts.flat_map(|id| tree.ancestors(id)).collect();
        let is_bridge = |id: &NodeId| {
            DSI_BRIDGES.iter().any(|it| is_compatible(tree, *id, it) || name(*id).contains(it))
        };
        let bridge = ids.iter().copied().find(is_bridge);
        let is_on_dsi = bridge.is_some() || ids.iter().any(|id| name(*id).contains("dsi"));
        let mut inputs = bridge.map(ports_of).unwrap_or_default();
        inputs.retain(|id| name(*id) == "port@0");
        let inputs = children(&inputs, "endpoint");
        let hosts = inputs.iter().filter_map(|id| referred(*id, "remote-endpoint"));
        let before_bridge = inputs.iter().copied().chain(hosts.flat_map(|id| tree.ancestors(id)));

        let lights = enabled(tree).filter(|id| is_compatible(tree, *id, "pwm-backlight"));
        ids.extend(match (tree.nodes[panel].get("backlight"), &lights.collect::<Vec<_>>()[..]) {
            (None, [only]) => Some(*only),
            _ => referred(panel, "backlight"),
        });
        let keys_of = |id: NodeId| tree.nodes[id].properties.values();
        // Lanes after a bridge are those of LVDS or eDP.
        let is_wanted = |key: &&Key| bridge.is_none() || key.name != "data-lanes";
        let own = ids.into_iter().flat_map(keys_of).filter(is_wanted);
        Self {
            keys: own.chain(before_bridge.flat_map(keys_of)).collect(),
            is_on_dsi,
            is_bridged: bridge.is_some(),
            has_one_port: ports.len() == 1,
            branch: None,
        }
    }

    /// The nearest key that has the first of `names` that any has.
    pub fn get(&self, names: &[&str]) -> Result<Option<&'a Key>, Mistake> {
        let key = names.iter().find_map(|name| self.keys.iter().find(|key| key.name == *name));
        key.map(|key| self.certain(key)).transpose()
    }

    pub fn certain(&self, key: &'a Key) -> Result<&'a Key, Mistake> {
        if key.place.branch == self.branch { Ok(key) } else { key.certain() }
    }

    /// The value of [`Self::get`], and where it stands.
    pub fn number(&self, names: &[&str]) -> Result<Option<(f64, Place)>, Mistake> {
        self.get(names)?.map(|key| Ok((key.number()?, key.place.clone()))).transpose()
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
