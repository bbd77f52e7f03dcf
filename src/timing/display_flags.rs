//! The flags of Linux's `display_timing`, which a board's override must repeat exactly.

use std::fmt;

use super::{Signals, Timing};

const PROPERTIES: [&str; 5] =
    ["hsync-active", "vsync-active", "de-active", "pixelclk-active", "syncclk-active"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct DisplayFlags {
    pub signals: Signals,
    pub sync_edge: Option<bool>,
    interlaced: bool,
}

impl Timing {
    /// Those that an override of it must have, or that it has as an override.
    pub fn display_flags(&self) -> DisplayFlags {
        let Self { signals, sync_edge, mode, .. } = *self;
        self.table_flags.unwrap_or(DisplayFlags { signals, sync_edge, interlaced: mode.interlaced })
    }
}

impl DisplayFlags {
    /// Whether a node can have them. Its `pixelclk-active` sets the edge of the syncs too.
    pub fn is_reachable(self) -> bool {
        self.signals.drives_on_rising_edge.is_none() || self.sync_edge.is_some()
    }

    /// The edge of the syncs, unless a node has it without saying so.
    pub fn own_sync_edge(self) -> Option<bool> {
        self.sync_edge.filter(|edge| Some(*edge) != self.signals.drives_on_rising_edge)
    }

    /// Why a node with these flags cannot override a `table` that has others.
    pub fn miss(self, table: Self) -> Option<String> {
        (self != table).then(|| match table.is_reachable() {
            true => format!("its flags must be exactly the driver's: it has {self}, for {table}"),
            false => {
                "the driver's flags have a PIXDATA edge and no SYNC edge, as no node has".into()
            }
        })
    }
}

/// As the properties of a node.
impl fmt::Display for DisplayFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let levels = self.signals.levels().into_iter().chain([self.own_sync_edge()]);
        let stated = (PROPERTIES.into_iter().zip(levels))
            .filter_map(|(name, level)| Some(format!("{name} = <{}>", u8::from(level?))));
        let all = Vec::from_iter(stated.chain(self.interlaced.then(|| "interlaced".into())));
        if all.is_empty() { f.write_str("none") } else { write!(f, "\"{}\"", all.join("; ")) }
    }
}
