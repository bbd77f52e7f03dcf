//! DisplayID's part of the summary. It fills what the other blocks leave open.

use super::*;
use crate::edid::Summary;

impl DisplayId {
    pub fn summarise(&self, summary: &mut Summary) {
        self.blocks().for_each(|block| block.summarise(summary));
    }
}

impl DataBlock {
    fn summarise(&self, summary: &mut Summary) {
        if let Some(picture) = self.picture() {
            picture.summarise(summary);
        }
        match self {
            Self::Tiles(tiles) | Self::Tiles2(tiles) => {
                summary.tiles = Some([tiles.tiles_across, tiles.tiles_down]);
            }
            _ => {}
        }
    }
}

impl Picture<'_> {
    fn summarise(&self, summary: &mut Summary) {
        let [width, height] = [*self.width_mm, self.height_mm].map(|mm| mm.round() as u32);
        if summary.width_mm.is_none() && width > 0 && height > 0 {
            (summary.width_mm, summary.height_mm) = (Some(width), Some(height));
        }
    }
}
