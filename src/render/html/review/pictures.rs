//! The pages of a PDF. Each is in the file once, and every crop is a view of it.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use maud::{Markup, html};
use png::BitDepth;

use crate::datasheet::excerpt::Excerpt;
use crate::document::Evidence;
use crate::system::pdf::{Area, Picture};

/// With a third more for Base64, this keeps the whole file under 5 MB.
const MAX_PNG_BYTES: usize = 3_400_000;

/// Lighter pixels are paper.
const INK_LEVEL: u8 = 200;

const MARGIN_PIXELS: usize = 8;
const MARK_PIXELS: f32 = 22.0;

pub(super) fn definitions(pictures: &BTreeMap<usize, Picture>) -> Markup {
    // What a page leaves of its share goes to those after it.
    let mut room = MAX_PNG_BYTES;
    let image = |(done, (page, picture)): (usize, (&usize, &Picture))| {
        let depths = [BitDepth::Four, BitDepth::Two, BitDepth::One];
        let mut files = depths.into_iter().filter_map(|depth| png(picture, depth).ok());
        let file = files.find(|file| file.len() <= room / (pictures.len() - done));
        room -= file.as_ref().map_or(0, Vec::len);
        html! {
            g id={ "page" (page) } {
                @if let Some(file) = file {
                    image width=(picture.width) height=(picture.height())
                        href={ "data:image/png;base64," (STANDARD.encode(file)) } {}
                } @else {
                    @for y in (0..picture.height()).step_by(100) {
                        text x="30%" y=(y) { "This page is too detailed to fit here; see the PDF." }
                    }
                }
            }
        }
    };
    let images: Vec<_> = pictures.iter().enumerate().map(image).collect();
    html! { svg width="0" height="0" { defs { @for image in images { (image) } } } }
}

pub(super) fn whole(evidence: &Evidence, page: usize) -> Markup {
    crop(evidence, page, &Excerpt { page: Some(page), top: 0.0, bottom: 1.0, keys: Vec::new() })
}

pub(super) fn crop(evidence: &Evidence, page: usize, excerpt: &Excerpt) -> Markup {
    let Some(picture) = evidence.pictures.get(&page) else { return html! {} };
    let pixels = |share: f32| share.min(1.0) * picture.height() as f32;
    let y = pixels(excerpt.top) as usize..pixels(excerpt.bottom) as usize;
    let band = Area { x: 0..picture.width, y };
    let Area { x, y } = picture.ink(&band, INK_LEVEL).unwrap_or(band);
    let [left, top] = [x.start, y.start].map(|start| start.saturating_sub(MARGIN_PIXELS));
    let [width, height] = [x.len(), y.len()].map(|side| side + 2 * MARGIN_PIXELS);
    let mut marks: Vec<_> =
        excerpt.keys.iter().map(|(_, y)| (pixels(*y) - MARK_PIXELS / 2.0).round()).collect();
    marks.dedup();
    html! {
        svg.crop viewBox={ (left) " " (top) " " (width) " " (height) } width=(width)
            role="img" aria-label={ "Page " (page) " of the datasheet" } {
            use href={ "#page" (page) } {}
            @for y in marks { rect.read x=(left) y=(y) width=(width) height=(MARK_PIXELS) {} }
        }
    }
}

fn png(picture: &Picture, depth: BitDepth) -> Result<Vec<u8>, png::EncodingError> {
    let bits = depth as usize;
    let byte = |levels: &[u8]| {
        let shifted =
            levels.iter().zip(1..).map(|(level, at)| level >> (8 - bits) << (8 - at * bits));
        shifted.fold(0, |byte, level| byte | level)
    };
    let rows = picture.pixels.chunks(picture.width);
    let packed: Vec<u8> = rows.flat_map(|row| row.chunks(8 / bits).map(byte)).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, picture.width as u32, picture.height() as u32);
    encoder.set_depth(depth);
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&packed)?;
    writer.finish()?;
    Ok(file)
}
