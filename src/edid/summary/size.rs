//! The size of the picture, which up to four blocks have a say in.

use crate::edid::cta::{DataBlock, ImageSizeMeaning};
use crate::edid::{Model, Summary, Tile};
use crate::text::rounded;

pub(super) fn summarise(model: &Model, summary: &mut Summary) {
    let size_mm = in_native_resolution_block(model)
        .or_else(|| in_base_block(model))
        .or_else(|| in_displayid(model));
    let Some([width_mm, height_mm]) = size_mm else { return };
    (summary.width_mm, summary.height_mm) = (Some(width_mm), Some(height_mm));
    summary.diagonal_inches = Some(Summary::diagonal_of([width_mm, height_mm]));
    let tile = summary.capabilities.tile;
    summary.tiled_size_mm = tile.map(|tile| of_whole_display(tile, [width_mm, height_mm]));
}

impl Summary {
    /// In inches, to a tenth.
    pub(crate) fn diagonal_of([width_mm, height_mm]: [u32; 2]) -> f64 {
        rounded((f64::from(width_mm).powi(2) + f64::from(height_mm).powi(2)).sqrt() / 25.4, 1)
    }
}

fn in_native_resolution_block(model: &Model) -> Option<[u32; 2]> {
    model.cta_blocks().find_map(|block| match block {
        DataBlock::NativeResolution(native) => given(native.size.as_ref()?.size_mm().into()),
        _ => None,
    })
}

/// The HDMI block says how to read it.
fn in_base_block(model: &Model) -> Option<[u32; 2]> {
    let meaning = model.cta_blocks().find_map(|block| match block {
        DataBlock::Hdmi(hdmi) => Some(hdmi.video.as_ref()?.image_size),
        _ => None,
    });
    match meaning {
        Some(ImageSizeMeaning::AspectRatio) => None,
        Some(ImageSizeMeaning::FiveCentimeters) => {
            model.base.screen.size_mm().map(|(width, height)| [5 * width, 5 * height])
        }
        _ => model.base.size_mm().map(Into::into),
    }
}

fn in_displayid(model: &Model) -> Option<[u32; 2]> {
    let mut pictures = model.displayids().flat_map(|it| it.blocks()).filter_map(|it| it.picture());
    pictures.find_map(|picture| given([*picture.width_mm, picture.height_mm]))
}

fn given(size_mm: [f64; 2]) -> Option<[u32; 2]> {
    Some(size_mm.map(|mm| mm.round() as u32)).filter(|size_mm| !size_mm.contains(&0))
}

/// Some tiles state their own size and some the display's. The shape tells which: for a tile of
/// 2560x2880, 597 x 336 mm is the whole and 298 x 336 mm the tile. Where both have one shape, a
/// single enclosure is taken to state the whole.
fn of_whole_display(tile: Tile, [width_mm, height_mm]: [u32; 2]) -> [u32; 2] {
    let aspect = |[width, height]: [u32; 2]| f64::from(width) / f64::from(height);
    let misfit = |size_px| {
        let stretch = aspect(size_px) / aspect([width_mm, height_mm]);
        stretch.max(1.0 / stretch)
    };
    let is_whole = if tile.across == tile.down {
        tile.single_enclosure
    } else {
        misfit(tile.whole_display_px()) <= misfit([tile.width_px, tile.height_px])
    };
    if is_whole { [width_mm, height_mm] } else { [width_mm * tile.across, height_mm * tile.down] }
}
