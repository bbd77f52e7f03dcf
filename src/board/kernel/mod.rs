//! What Linux makes of a board's panel node: the mode, format, flags and delays of its driver.

mod delays;
mod driver;
mod edp;
mod overrides;
mod tree;

use std::ffi::OsStr;

pub(crate) use delays::Delay;
use driver::Driver;
pub use tree::Kernel;
use tree::PANEL_DRIVERS;

use super::Board;
use super::panel_keys::{Setting, panel_node};
use crate::document::{self, InputError};
use crate::panel::InterfaceKind;
use crate::syntax::{Mistake, ModeFile, NodeId, Position, State, Tree};
use crate::text::listed;
use crate::timing::{ModeFileError, Timing};

/// The bindings whose driver takes everything from the node.
pub(super) const GENERIC: [&str; 2] = ["panel-dpi", "panel-lvds"];
const EDP_PANEL: &str = "edp-panel";

/// What only a panel's driver says about a board.
#[derive(Debug, Clone, Default)]
pub(crate) struct Driven {
    /// Which entry of which driver it is.
    pub origin: Option<Mistake>,
    /// The settings of the board that Linux does not use, each with the reason.
    pub ignored: Vec<Mistake>,
    /// Says so if panel-edp does not know the display.
    pub unknown_display: Option<Mistake>,
    pub delays: Vec<Delay>,
    pub connector: Setting<InterfaceKind>,
    /// What shows the panel to be on eDP, where that is beyond doubt.
    pub edp_position: Option<Position>,
    pub bits_per_color: Setting<f64>,
    pub has_kernel: bool,
    /// Until the display is known.
    edp_table: Option<edp::Table>,
}

impl Board {
    /// As [`Self::open`], but a device tree's includes are also looked for in `kernel`, and its
    /// panel is driven as the driver of its `compatible` drives it.
    pub fn open_in(argument: &OsStr, kernel: &Kernel) -> Result<Self, InputError> {
        let (content, name) = document::mode_file_with(argument, &|name| kernel.include(name))?;
        let file = document::mode_source(argument);
        match Self::read_in(&content, name.as_deref(), kernel) {
            Ok(board) => {
                let driven = Driven { has_kernel: true, ..board.driven };
                Ok(Self { file, driven, ..board })
            }
            Err(problem) => Err(InputError::new(file, problem)),
        }
    }

    fn read_in(
        file: &ModeFile,
        name: Option<&str>,
        kernel: &Kernel,
    ) -> Result<Self, ModeFileError> {
        let Some(tree) = file.tree().ok().flatten() else {
            let reason = "it is no device tree, so no driver was looked up";
            return Ok(Self::read(file, name)?.without(reason.to_owned().into()));
        };
        let chosen = name.map(|name| tree.within(name));
        let is_wanted = |id| chosen.as_ref().map_or(tree.state(id) == State::Enabled, |it| it[id]);
        let Some((node, compatible)) = known_panel(tree, kernel, &is_wanted) else {
            return Self::without_driver(file, tree, name, kernel);
        };
        let panel = PanelNode { file, tree, id: node };
        if GENERIC.contains(&compatible) {
            let mut board = Self::read(file, name)?;
            let reason =
                format!("Linux ignores this node, since {compatible} needs a panel-timing");
            let untimed = panel.child(overrides::NODES[0]).is_none();
            board.driven.ignored.extend(untimed.then(|| tree.nodes[node].position.mistake(reason)));
            return Ok(board);
        }
        let mut board = Self::of_panel(file, tree, node, name)?;
        board
            .not_applied
            .extend(tree.nodes[node].get("compatible").and_then(|it| it.certain().err()));
        if let Some(stated) = std::mem::take(&mut board.driven.delays).iter().find(|it| it.is_set) {
            let reason = format!("this node's delays were not judged, as {compatible} has its own");
            board.not_applied.push(stated.position.mistake(reason));
        }
        let sent = kernel.driver_of(compatible).and_then(|driver| match compatible {
            EDP_PANEL => board.take_edp_table(&driver, panel),
            _ => board.take_entry(&driver, compatible, panel),
        });
        Ok(match sent {
            Ok(Source::Driver) => board,
            Ok(Source::Node) => Self::read(file, name)?,
            Err(unresolved) => board.without(unresolved),
        })
    }

    /// The file as it stands, where no panel that is switched on has a driver.
    fn without_driver(
        file: &ModeFile,
        tree: &Tree,
        name: Option<&str>,
        kernel: &Kernel,
    ) -> Result<Self, ModeFileError> {
        let board = Self::read(file, name);
        let is_timed =
            board.as_ref().map_or_else(|it| *it != ModeFileError::NoMode, |it| it.mode.is_some());
        if let Some((id, compatible)) = known_panel(tree, kernel, &|_| !is_timed && name.is_none())
        {
            let reason =
                format!("its panel is switched off; FILE#{compatible} judges it all the same");
            return Err(tree.nodes[id].position.mistake(reason).into());
        }
        let Some(key) = panel_node(tree, name).and_then(|id| tree.nodes[id].get("compatible"))
        else {
            return board;
        };
        let reason = format!("no panel driver under {PANEL_DRIVERS} has {}", listed(key.strings()));
        Ok(board?.without(key.position.mistake(reason)))
    }

    /// Takes what the panel's node at `id` tells of its driver, with or without a kernel.
    pub(super) fn take_node(&mut self, file: &ModeFile, tree: &Tree, id: NodeId) {
        let node = PanelNode { file, tree, id };
        let is_edp = node.compatibles().contains(&EDP_PANEL)
            || tree.ancestors(id).any(|it| tree.nodes[it].name == "aux-bus");
        self.driven.edp_position = is_edp.then(|| tree.nodes[id].position.clone());
        delays::take_stated(self, node);
    }

    fn without(mut self, unresolved: Mistake) -> Self {
        self.not_applied.push(unresolved);
        self
    }

    /// Makes `timing` the one that is sent.
    fn send(&mut self, timing: &Timing) {
        self.mode = Some(timing.mode);
        self.timing_position = timing.position.clone();
        self.signals = timing.signals;
        self.signal_positions = std::array::from_fn(|_| timing.position.clone());
        self.not_applied.extend(timing.not_applied.iter().cloned());
    }
}

/// Where a driver takes its mode from.
enum Source {
    Driver,
    Node,
}

/// A panel in a board's file.
#[derive(Clone, Copy)]
struct PanelNode<'a> {
    file: &'a ModeFile,
    tree: &'a Tree,
    id: NodeId,
}

impl PanelNode<'_> {
    fn has(&self, property: &str) -> bool {
        self.tree.nodes[self.id].get(property).is_some()
    }

    fn compatibles(&self) -> Vec<&str> {
        self.tree.nodes[self.id].get("compatible").map(|key| key.strings()).unwrap_or_default()
    }

    fn child(&self, name: &str) -> Option<NodeId> {
        let child = self.tree.nodes[self.id].children.get(name).copied();
        child.filter(|id| self.tree.state(*id) != State::Deleted)
    }
}

/// The first wanted panel that has a driver. Its earliest `compatible` counts, as in `of_match_node`.
fn known_panel<'a>(
    tree: &'a Tree,
    kernel: &Kernel,
    is_wanted: &dyn Fn(NodeId) -> bool,
) -> Option<(NodeId, &'a str)> {
    tree.ids().filter(|id| is_wanted(*id)).find_map(|id| {
        let mut compatibles = tree.nodes[id].get("compatible")?.strings().into_iter();
        Some((id, compatibles.find(|it| GENERIC.contains(it) || kernel.knows(it))?))
    })
}
