//! The keys of a board's file that bear on one panel.

use crate::syntax::{Branch, Key, Mistake, ModeFile, NodeId, Position, State, Tree};
use crate::timing::Notation::{Allwinner, AllwinnerA20, DpiGeneric, Drm, DsiGeneric};
use crate::timing::Timing;

/// Parts of the `compatible` of bridges that take DSI.
const DSI_BRIDGES: [&str; 2] = ["sn65dsi8", "tc358775"];

/// A setting, and where the file has it.
pub(super) type Setting<T> = Option<(T, Position)>;

/// Keys, those nearest to the panel first.
pub(super) struct PanelKeys<'a> {
    pub all: Vec<&'a Key>,
    /// Whether the panel hangs on a DSI host, or has a port that leads to one.
    pub is_on_dsi: bool,
    /// Whether that host drives a bridge, and not the panel itself.
    pub is_bridged: bool,
    /// Whether the panel has one port, where two LVDS channels take two.
    pub has_one_port: bool,
    /// The undecided `#if` that the timing stands under, as its settings may too.
    branch: Option<Branch>,
}

impl<'a> PanelKeys<'a> {
    /// For a file that is no device tree. Keys outside the timing's own section count only if
    /// there is no other timing that they could belong to.
    pub fn of_text(file: &'a ModeFile, timing: &'a Timing, is_alone: bool) -> Self {
        // Elsewhere the bus is set up in a structure of its own.
        let whole = [Drm, Allwinner, AllwinnerA20, DpiGeneric, DsiGeneric];
        let is_spread = whole.iter().all(|it| it.name() != timing.notation);
        let others = file.keys().all.iter().filter(|_| is_alone && is_spread);
        let all = timing.keys.iter().rev().chain(others.rev()).collect();
        let branch = timing.position.branch;
        Self { all, is_on_dsi: false, is_bridged: false, has_one_port: false, branch }
    }

    /// The timing or panel at `start`, its ports, its backlight, and all that they hang on.
    pub fn of_tree(tree: &'a Tree, start: NodeId) -> Self {
        let panel = owner(tree, start);
        let ports = ports_of(tree, panel);
        let endpoints = children(tree, &ports, "endpoint");
        let own = [start].into_iter().chain(ports.iter().chain(&endpoints).copied());
        let mut ids: Vec<_> =
            own.flat_map(|id| tree.ancestors(id)).chain(remotes(tree, &endpoints)).collect();
        let bridge = ids.iter().copied().find(|id| is_dsi_bridge(tree, *id));
        let is_on_dsi =
            bridge.is_some() || ids.iter().any(|id| tree.nodes[*id].name.contains("dsi"));
        let before_bridge = bridge.into_iter().flat_map(|bridge| input_of(tree, bridge));
        ids.extend(backlight_of(tree, panel));

        let keys_of = |id: NodeId| tree.nodes[id].properties.values();
        // Lanes after a bridge are those of LVDS or eDP.
        let is_wanted = |key: &&Key| bridge.is_none() || key.name != "data-lanes";
        let own = ids.into_iter().flat_map(keys_of).filter(is_wanted);
        Self {
            all: own.chain(before_bridge.flat_map(keys_of)).collect(),
            is_on_dsi,
            is_bridged: bridge.is_some(),
            has_one_port: ports.len() == 1,
            branch: None,
        }
    }

    /// The nearest key that has the first of `names` that any has.
    pub fn get(&self, names: &[&str]) -> Result<Option<&'a Key>, Mistake> {
        let key = names.iter().find_map(|name| self.all.iter().find(|key| key.name == *name));
        key.map(|key| self.certain(key)).transpose()
    }

    /// The key, unless it stands under another undecided `#if` than the timing.
    pub fn certain(&self, key: &'a Key) -> Result<&'a Key, Mistake> {
        if key.position.branch == self.branch { Ok(key) } else { key.certain() }
    }

    /// The value of [`Self::get`], and where it stands.
    pub fn number(&self, names: &[&str]) -> Result<Setting<f64>, Mistake> {
        self.get(names)?.map(|key| Ok((key.number()?, key.position.clone()))).transpose()
    }
}

/// The panel that the node at `start` is, or is a timing of.
pub(super) fn owner(tree: &Tree, start: NodeId) -> NodeId {
    tree.ancestors(start).find(|id| !is_timing(tree, *id)).unwrap_or(Tree::ROOT)
}

/// `panel-timing`, `display-timings`, or a child of the latter.
fn is_timing(tree: &Tree, id: NodeId) -> bool {
    let node = &tree.nodes[id];
    node.name.contains("timing") || tree.nodes[node.parent].name.ends_with("timings")
}

fn is_dsi_bridge(tree: &Tree, id: NodeId) -> bool {
    DSI_BRIDGES.iter().any(|it| is_compatible(tree, id, it) || tree.nodes[id].name.contains(it))
}

fn children(tree: &Tree, parents: &[NodeId], prefix: &str) -> Vec<NodeId> {
    let all = parents.iter().flat_map(|id| tree.nodes[*id].children.values().copied());
    all.filter(|id| tree.nodes[*id].name.starts_with(prefix) && tree.state(*id) != State::Deleted)
        .collect()
}

/// Each `port` of a device, whether or not a `ports` node is around them.
fn ports_of(tree: &Tree, device: NodeId) -> Vec<NodeId> {
    let mut ports = children(tree, &[device], "port");
    ports.extend(children(tree, &ports, "port"));
    ports.retain(|id| tree.nodes[*id].name != "ports");
    ports
}

/// The other end of each endpoint, and all that it hangs on.
fn remotes(tree: &Tree, endpoints: &[NodeId]) -> Vec<NodeId> {
    let ends = endpoints.iter().filter_map(|id| tree.target(*id, "remote-endpoint"));
    ends.flat_map(|id| tree.ancestors(id)).collect()
}

/// The endpoints of a bridge's first port, and the host that they lead to.
fn input_of(tree: &Tree, bridge: NodeId) -> Vec<NodeId> {
    let mut ports = ports_of(tree, bridge);
    ports.retain(|id| tree.nodes[*id].name == "port@0");
    let mut ids = children(tree, &ports, "endpoint");
    ids.extend(remotes(tree, &ids));
    ids
}

/// The backlight that the panel names, or else the only one that there is.
fn backlight_of(tree: &Tree, panel: NodeId) -> Option<NodeId> {
    if tree.nodes[panel].get("backlight").is_some() {
        return tree.target(panel, "backlight");
    }
    let mut lights = enabled(tree).filter(|id| is_compatible(tree, *id, "pwm-backlight"));
    lights.next().filter(|_| lights.next().is_none())
}

fn enabled(tree: &Tree) -> impl Iterator<Item = NodeId> {
    tree.ids().filter(|id| tree.state(*id) == State::Enabled)
}

fn is_compatible(tree: &Tree, id: NodeId, word: &str) -> bool {
    tree.nodes[id].get("compatible").is_some_and(|key| key.value.contains(word))
}

/// Each panel that is switched on and wired to something. A regulator may be called `panel` too.
pub(super) fn wired_panels(tree: &Tree) -> impl Iterator<Item = NodeId> {
    enabled(tree).filter(|id| {
        let node = &tree.nodes[*id];
        (node.name.starts_with("panel") || is_compatible(tree, *id, "panel"))
            && node.get("compatible").is_some()
            && (node.get("backlight").is_some() || !ports_of(tree, *id).is_empty())
    })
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
