//! Parts of an EDID in few words: a mode by its size and rate, an extension by what it holds.

use crate::edid::field::locate;
use crate::edid::{Edid, Field, ListedMode};
use crate::text::listed;

/// The modes of one EDID, each with the path of the entry that offers it.
pub(super) struct Wording(Vec<(String, ListedMode)>);

impl Wording {
    pub fn of(edid: &Edid) -> Self {
        let modes = edid.modes();
        let entries: Vec<_> = modes.iter().map(|listed| listed.entry).collect();
        let places = locate(edid.model(), edid.bytes(), &entries).into_iter().zip(modes);
        Self(places.filter_map(|(place, listed)| Some((place?.path, listed))).collect())
    }

    /// `entry` of a list, if it is best known by something other than its fields.
    pub fn entry(&self, entry: &Field) -> Option<String> {
        entry.index?;
        let is_inside = |path: &str| path.starts_with(&entry.path);
        let modes = self.0.iter().filter(|(path, _)| is_inside(path));
        let modes = modes.map(|(_, listed)| format!("{} ({})", listed.mode, listed.origin));
        let inner = entry.children.iter().filter(|field| field.key == "data_blocks");
        let blocks = inner.flat_map(|list| &list.children).map(|block| block.label.to_owned());
        Some(listed(blocks.chain(modes))).filter(|words| !words.is_empty())
    }
}
