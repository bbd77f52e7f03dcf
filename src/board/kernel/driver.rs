//! One panel driver, and what its entry for a `compatible` says.

use std::path::Path;
use std::sync::Arc;

use super::{Board, PanelNode, Source, delays, overrides};
use crate::board::panel_keys::Setting;
use crate::panel::InterfaceKind;
use crate::syntax::{Key, Mistake, ModeFile, Position};
use crate::system::file;
use crate::text::counted;
use crate::timing::link_keys::lvds_mapping;
use crate::timing::notation::bus_flags;
use crate::timing::{DsiFormat, Link, Timing};

/// The calls with which a driver reads a timing from its node.
const TIMING_READERS: [&str; 3] = ["of_get_display_timing", "of_get_videomode", "of_get_drm_"];

const CONNECTORS: [(&str, InterfaceKind); 4] = [
    ("DRM_MODE_CONNECTOR_DPI", InterfaceKind::Rgb),
    ("DRM_MODE_CONNECTOR_LVDS", InterfaceKind::Lvds),
    ("DRM_MODE_CONNECTOR_DSI", InterfaceKind::Dsi),
    ("DRM_MODE_CONNECTOR_eDP", InterfaceKind::Edp),
];

pub(super) struct Driver {
    path: Arc<str>,
    pub file: ModeFile,
}

/// The keys of some structures of a driver, with their positions in its file.
#[derive(Debug, Clone, Default)]
pub(super) struct Members(pub Vec<Key>);

impl Members {
    pub fn get(&self, name: &str) -> Option<&Key> {
        self.0.iter().rfind(|key| key.name == name)
    }

    /// The first of `names` that is there and not 0. One that is no number goes to `unresolved`.
    pub fn number(&self, names: &[&str], unresolved: &mut Vec<Mistake>) -> Setting<f64> {
        let key = names.iter().find_map(|name| self.get(name))?;
        let number = key.certain().and_then(Key::number).map_err(|why| unresolved.push(why));
        number.ok().filter(|number| *number > 0.0).map(|number| (number, key.position.clone()))
    }
}

impl Driver {
    pub fn open(path: &Path) -> Result<Self, Mistake> {
        let name: Arc<str> = path.display().to_string().into();
        let start = Position { file: Some(name.clone()), ..Position::default() };
        let text = file::read_text(path).map_err(|error| start.mistake(error.to_string()))?;
        let file = ModeFile::alone(&text).map_err(|mistake| start.mistake(mistake.to_string()))?;
        Ok(Self { path: name, file })
    }

    pub fn is(&self, name: &str) -> bool {
        Path::new(&*self.path).ends_with(name)
    }

    /// `position`, as the board's file sees it.
    pub fn place(&self, position: &Position) -> Position {
        Position { file: Some(self.path.clone()), ..position.clone() }
    }

    fn placed(&self, key: &Key) -> Key {
        Key { position: self.place(&key.position), ..key.clone() }
    }

    pub fn members<'a>(&self, symbols: impl IntoIterator<Item = &'a str>) -> Members {
        let keys = symbols.into_iter().flat_map(|it| self.file.keys().of_symbol(Some(it)));
        Members(keys.map(|key| self.placed(key)).collect())
    }

    /// The modes that a `compatible` or a symbol leads to, or else those of the file's only table
    /// if that is not some other panel's.
    pub fn timings(&self, wanted: &str) -> Result<Vec<Timing>, Mistake> {
        let behind = self.file.keys().symbols_behind(wanted);
        let mut entries = self.file.entries(None).unwrap_or_default();
        let is_only = entries.iter().all(|it| it.names == entries[0].names)
            && !entries.iter().flat_map(|it| &it.names).any(|name| self.is_behind_an_entry(name));
        entries.retain(|it| is_only || it.names.iter().any(|name| behind.contains(&**name)));
        let placed = |mistake: Mistake| self.place(&mistake.position).mistake(mistake.reason);
        let timings = entries.into_iter().map(|entry| {
            let timing = entry.timing.map_err(placed)?;
            let not_applied = timing.not_applied.iter().cloned().map(placed).collect();
            Ok(Timing { position: self.place(&timing.position), not_applied, ..timing })
        });
        timings.collect()
    }

    fn is_behind_an_entry(&self, symbol: &str) -> bool {
        let keys = self.file.keys();
        let entries = keys.all.iter().filter(|key| key.name == "compatible");
        entries.flat_map(Key::strings).any(|it| keys.symbols_behind(it).contains(symbol))
    }

    /// All that describes the panel: what its entry leads to, its modes, and what the probe
    /// function sets for every panel, as in `dsi->lanes = 4`.
    fn description(&self, compatible: &str, timings: &[Timing]) -> Members {
        let keys = self.file.keys();
        let mut symbols = keys.symbols_behind(compatible);
        symbols.extend(timings.iter().filter_map(|timing| timing.name.as_deref()));
        let mut symbols = Vec::from_iter(symbols);
        symbols.sort_unstable();
        let shared = keys.of_symbol(None).filter(|key| {
            ["lanes", "format", "bus_flags"].contains(&&*key.name)
                && !key.value.contains(char::is_lowercase)
                && keys.all.iter().filter(|other| other.name == key.name).count() == 1
        });
        Members(shared.map(|key| self.placed(key)).chain(self.members(symbols).0).collect())
    }
}

impl Board {
    /// Takes what `driver` sends to a panel that is `compatible`.
    pub(super) fn take_entry(
        &mut self,
        driver: &Driver,
        compatible: &str,
        node: PanelNode,
    ) -> Result<Source, Mistake> {
        let is_entry = |key: &&Key| key.name == "compatible" && key.strings() == [compatible];
        let entry = driver.file.keys().all.iter().find(is_entry).map(|key| driver.placed(key));
        let entry =
            entry.ok_or_else(|| format!("{} has switched {compatible} off", driver.path))?;
        self.not_applied.extend(entry.certain().err());
        let timings = driver.timings(compatible)?;
        let Some(first) = timings.first() else {
            let reads_node = TIMING_READERS.iter().any(|call| driver.file.mentions(call));
            if reads_node && overrides::NODES.iter().any(|name| node.child(name).is_some()) {
                return Ok(Source::Node);
            }
            let reason = format!("the driver has no table with the mode of {compatible}");
            return Err(entry.position.mistake(reason));
        };
        let members = driver.description(compatible, &timings);
        let accepted = overrides::accepted(driver, &timings, node, &mut self.driven.ignored)?;
        self.send(accepted.as_ref().unwrap_or(first));
        let name = first.name.as_deref().unwrap_or("its mode");
        let origin = match accepted {
            Some(_) => format!("the panel-timing of {compatible} is within {name}, and is sent"),
            None => format!("{compatible} is driven with {name}"),
        };
        self.driven.origin = Some(first.position.mistake(origin));
        if timings.len() > 1 && accepted.is_none() {
            let others = counted(timings.len() - 1, "other mode");
            self.left_out.push(format!("{others} of {compatible} in its driver"));
        }
        self.take_bus_flags(&members);
        self.take_format(&members, node);
        self.take_dsi(driver, &members, node);
        if driver.is("panel-edp.c") {
            self.driven.edp_position.get_or_insert_with(|| entry.position.clone());
            delays::take_edp(self, &members, &delays::Helpers::of(node), &entry.position);
        } else if driver.is("panel-simple.c") {
            delays::take_simple(self, &members, &delays::Helpers::of(node), &entry.position);
        } else {
            self.left_out.push("the driver's delays, which are in its code".into());
        }
        Ok(Source::Driver)
    }

    /// A controller gets the DE level and the clock edge from `bus_flags`, never from the timing.
    fn take_bus_flags(&mut self, members: &Members) {
        (self.signals.de_positive, self.signals.drives_on_rising_edge) = (None, None);
        let Some(key) = members.get("bus_flags") else { return };
        let (bus, unknown) = bus_flags::read(key);
        self.signals.de_positive = bus.de_positive;
        self.signals.drives_on_rising_edge = bus.drives_on_rising_edge;
        self.signal_positions[2..].fill(key.position.clone());
        self.not_applied.retain(|mistake| !unknown.contains(mistake));
        self.not_applied.extend(unknown);
    }

    fn take_format(&mut self, members: &Members, node: PanelNode) {
        let unresolved = &mut self.not_applied;
        self.width_mm = members.number(&["width_mm", "width"], unresolved).or(self.width_mm.take());
        self.height_mm =
            members.number(&["height_mm", "height"], unresolved).or(self.height_mm.take());
        self.driven.connector = members.get("connector_type").and_then(|key| {
            let (_, kind) = CONNECTORS.into_iter().find(|(name, _)| key.value == *name)?;
            Some((kind, key.position.clone()))
        });
        let is_lvds = matches!(self.driven.connector, Some((InterfaceKind::Lvds, _)));
        if let Some(key) = node.tree.nodes[node.id].get("data-mapping").filter(|_| !is_lvds) {
            let reason = "Linux ignores data-mapping, as the driver's connector_type is not LVDS";
            self.driven.ignored.push(key.position.mistake(reason));
            self.data_mapping.take_if(|(_, position)| *position == key.position);
        }
        // The board's own mapping replaces the driver's, and its depth too.
        if self.data_mapping.is_none() {
            let format = members.get("bus_format");
            self.data_mapping =
                format.and_then(|key| Some((lvds_mapping(key)?.into(), key.position.clone())));
        }
        if self.data_mapping.is_none() {
            self.driven.bits_per_color = members.number(&["bpc"], unresolved);
        }
    }

    fn take_dsi(&mut self, driver: &Driver, members: &Members, node: PanelNode) {
        let Some((lanes, position)) = members.number(&["lanes"], &mut self.not_applied) else {
            return;
        };
        let ports = node.child("ports").map_or(0, |id| node.tree.nodes[id].children.len());
        if node.has("link2") || ports > 1 || driver.file.mentions("drm_dsc_") {
            self.dsi = None;
            return self
                .left_out
                .push("the DSI link, which is doubled or may be compressed".into());
        }
        let format = members.get("format").and_then(|key| key.value.strip_prefix("MIPI_DSI_FMT_"));
        let lane_mbps = match self.dsi {
            Some((Link::Dsi { lane_mbps, .. }, _)) => lane_mbps,
            _ => None,
        };
        match Link::dsi(lanes as u8, lane_mbps, format.and_then(DsiFormat::named)) {
            Ok(link) => self.dsi = Some((link, position)),
            Err(why) => self.not_applied.push(position.mistake(format!("lanes: {why}"))),
        }
    }
}
