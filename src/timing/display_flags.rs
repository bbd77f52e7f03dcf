//! The flags of Linux's `display_timing`, which a board's override must repeat exactly.

use std::fmt;

use crate::syntax::{Key, Record};

const PREFIX: &str = "DISPLAY_FLAGS_";

/// From the lowest bit.
#[rustfmt::skip]
const FLAGS: [&str; 13] = [
    "HSYNC_LOW", "HSYNC_HIGH", "VSYNC_LOW", "VSYNC_HIGH", "DE_LOW", "DE_HIGH", "PIXDATA_POSEDGE",
    "PIXDATA_NEGEDGE", "INTERLACED", "DOUBLESCAN", "DOUBLECLK", "SYNC_POSEDGE", "SYNC_NEGEDGE",
];

/// Each property of a timing node, with the bits that it sets at 0 and at 1.
const PROPERTIES: [(&str, [usize; 2]); 5] = [
    ("hsync-active", [0, 1]),
    ("vsync-active", [2, 3]),
    ("de-active", [4, 5]),
    ("pixelclk-active", PIXEL_EDGE),
    ("syncclk-active", SYNC_EDGE),
];
const PIXEL_EDGE: [usize; 2] = [7, 6];
const SYNC_EDGE: [usize; 2] = [12, 11];
const INTERLACED: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct DisplayFlags(u32);

impl DisplayFlags {
    pub fn of_member(flags: Option<&Key>) -> Self {
        Self(flags.map_or(0, |key| key.flags(PREFIX, &FLAGS).0))
    }

    /// As `of_parse_display_timing` sets them: the syncs follow the data's edge unless told otherwise.
    pub fn of_node(node: &Record) -> Self {
        let key = |name| node.get(name).ok().flatten();
        let bits = PROPERTIES.into_iter().filter_map(|(name, bits)| {
            let fallback = || key("pixelclk-active").filter(|_| bits == SYNC_EDGE);
            Some(bits[usize::from(key(name).or_else(fallback)?.cell(0).ok()? != 0)])
        });
        Self(bits.chain(key("interlaced").map(|_| INTERLACED)).map(|bit| 1 << bit).sum())
    }

    fn level(self, bits: [usize; 2]) -> Option<usize> {
        bits.into_iter().position(|bit| self.0 >> bit & 1 == 1)
    }

    /// Why a node with these flags cannot override a `table` that has others.
    pub fn miss(self, table: Self) -> Option<String> {
        let is_reachable = table.level(PIXEL_EDGE).is_none() || table.level(SYNC_EDGE).is_some();
        (self != table).then(|| match is_reachable {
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
        let is_implied = |bits| bits == SYNC_EDGE && self.level(bits) == self.level(PIXEL_EDGE);
        let stated = PROPERTIES.into_iter().filter(|(_, bits)| !is_implied(*bits));
        let levels =
            stated.filter_map(|(name, bits)| Some(format!("{name} = <{}>", self.level(bits)?)));
        let all = Vec::from_iter(
            levels.chain((self.0 >> INTERLACED & 1 == 1).then(|| "interlaced".into())),
        );
        if all.is_empty() { f.write_str("none") } else { write!(f, "\"{}\"", all.join("; ")) }
    }
}
