//! The size of the picture, which up to four blocks have a say in.

use crate::edid::cta::{DataBlock, ImageSizeMeaning};
use crate::edid::{Model, Summary, Tile};
use crate::text::rounded;

const MM_PER_INCH: f64 = 25.4;
/// 16:9, 16:10 and 4:3, given in place of a size as so many mm or cm, and the wide ones as dm too.
const PLACEHOLDERS_MM: [[u32; 2]; 8] =
    [[16, 9], [16, 10], [4, 3], [160, 90], [160, 100], [40, 30], [1600, 900], [1600, 1000]];

pub(super) fn summarise(model: &Model, summary: &mut Summary) {
    let sizes_mm = [in_native_resolution_block(model), in_base_block(model), in_displayid(model)];
    let Some(size_mm) = sizes_mm.into_iter().flatten().min_by_key(|it| model.is_placeholder(*it))
    else {
        return;
    };
    [summary.width_mm, summary.height_mm] = size_mm.map(Some);
    summary.size_is_placeholder = model.is_placeholder(size_mm);
    if summary.size_is_placeholder {
        return;
    }
    summary.diagonal_inches = Some(Summary::diagonal_of(size_mm));
    let tile = summary.capabilities.tile;
    summary.tiled_size_mm = tile.map(|tile| of_whole_display(tile, size_mm));
    let native_px = summary.native_mode.map(|it| [it.h.active, it.v.active].map(i32::unsigned_abs));
    let whole_inches = diagonal(summary.tiled_size_mm.unwrap_or(size_mm)) / MM_PER_INCH;
    summary.pixels_per_inch = (summary.tiled_resolution_px.or(native_px))
        .map(|whole_px| (diagonal(whole_px) / whole_inches).round() as u32);
}

fn diagonal([width, height]: [u32; 2]) -> f64 {
    f64::from(width).hypot(height.into())
}

impl Summary {
    /// In inches, to a tenth.
    pub(crate) fn diagonal_of(size_mm: [u32; 2]) -> f64 {
        rounded(diagonal(size_mm) / MM_PER_INCH, 1)
    }
}

impl Model {
    /// Panels of 7 inches really measure 16 by 9 cm, but have no extension and no range limits.
    pub fn is_placeholder(&self, size_mm: [u32; 2]) -> bool {
        let is_bare_panel = self.extensions.is_empty() && self.base.range_limits().is_none();
        PLACEHOLDERS_MM.contains(&size_mm) && !(is_bare_panel && size_mm[0] == 160)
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
        // With no timing the base block has only centimetres, which DisplayID may refine.
        _ if model.base.detailed_timings().count() == 0 => {
            in_displayid(model).or(model.base.size_mm().map(Into::into))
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
