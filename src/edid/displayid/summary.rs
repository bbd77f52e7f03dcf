//! DisplayID's part of the summary. It fills what the other blocks leave open.

use super::*;
use crate::edid::summary::add_once;
use crate::edid::{Summary, cta};

impl DisplayId {
    pub fn summarise(&self, summary: &mut Summary) {
        self.cta_blocks().for_each(|block| block.summarise(summary));
        self.blocks().for_each(|block| block.summarise(summary));
        // A parameters block gives the luminance of any display, which says nothing of HDR.
        if !summary.hdr_formats.is_empty() && summary.hdr_max_luminance_nits.is_none() {
            summary.hdr_max_luminance_nits = self.blocks().find_map(|block| match block {
                DataBlock::Parameters2(parameters) => parameters.peak_nits(),
                _ => None,
            });
        }
    }
}

impl DataBlock {
    fn summarise(&self, summary: &mut Summary) {
        if let Some(picture) = self.picture() {
            picture.summarise(summary);
        }
        match self {
            Self::Product(product) | Self::Product2(product) => product.summarise(summary),
            Self::Serial(serial) => fill_text(&mut summary.serial_text, &serial.serial_text),
            Self::AppleModule(module) => {
                fill_text(&mut summary.part_number, &module.part_number.text);
                fill_text(&mut summary.serial_text, &module.serial.serial_text);
            }
            Self::Parameters2(parameters) => {
                summary.bits_per_color =
                    summary.bits_per_color.or(parameters.native_bits_per_color);
            }
            Self::Interface(interface) => interface.summarise(summary),
            Self::InterfaceFeatures(features) => features.summarise(summary),
            Self::DynamicRange(range) => {
                summary.offer_vrr([range.min_refresh_hz, range.max_refresh_hz].map(u32::from));
            }
            Self::AdaptiveSync(sync) => {
                for range in &sync.ranges {
                    summary.offer_vrr([range.min_refresh_hz, range.max_refresh_hz].map(u32::from));
                }
            }
            Self::Tiles(tiles) | Self::Tiles2(tiles) => {
                summary.tiles = Some([tiles.tiles_across, tiles.tiles_down]);
            }
            _ => {}
        }
    }
}

fn fill_text(answer: &mut Option<String>, text: &str) {
    let text = text.trim_matches(|character: char| character.is_whitespace() || character == '\0');
    if answer.is_none() && !text.is_empty() {
        *answer = Some(text.into());
    }
}

impl Product {
    fn summarise(&self, summary: &mut Summary) {
        for answer in [&mut summary.name, &mut summary.model] {
            fill_text(answer, self.name.as_deref().unwrap_or_default());
        }
        if self.serial_number != 0 {
            summary.serial_number.get_or_insert(self.serial_number);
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

impl Parameters2 {
    fn peak_nits(&self) -> Option<f64> {
        [self.peak_luminance_nits, self.max_luminance_nits]
            .into_iter()
            .flatten()
            .find(|nits| *nits > 0.0)
    }
}

/// Adds each format, in the order RGB, 4:4:4, 4:2:2, 4:2:0, that has any depth.
fn add_color_formats(summary: &mut Summary, has_no_depth: &[bool]) {
    let formats = ["RGB 4:4:4", "YCbCr 4:4:4", "YCbCr 4:2:2", "YCbCr 4:2:0"];
    for (format, _) in formats.into_iter().zip(has_no_depth).filter(|(_, has_none)| !**has_none) {
        add_once(&mut summary.color_formats, format);
    }
}

impl DisplayInterface {
    fn summarise(&self, summary: &mut Summary) {
        let has_no_depth = [
            self.rgb_depths.is_empty(),
            self.ycbcr_444_depths.is_empty(),
            self.ycbcr_422_depths.is_empty(),
        ];
        add_color_formats(summary, &has_no_depth);
        let name = match &self.link {
            Link::Lvds(_) => Some(self.link.label()),
            Link::Digital(link) => link.standard.name(),
            Link::Analog(_) | Link::Proprietary(_) => None,
        };
        fill_text(&mut summary.interface, name.unwrap_or_default());
    }
}

impl InterfaceFeatures {
    fn summarise(&self, summary: &mut Summary) {
        let has_no_depth = [
            self.rgb_depths.is_empty(),
            self.ycbcr_444_depths.is_empty(),
            self.ycbcr_422_depths.is_empty(),
            self.ycbcr_420_depths.is_empty(),
        ];
        add_color_formats(summary, &has_no_depth);
        let usual = self.color_spaces.contains(UsualColorSpace::Bt2020Pq);
        let more = self.more_color_spaces.iter().map(|space| space.transfer_function);
        for curve in usual.then_some(TransferFunction::Pq).into_iter().chain(more) {
            // CTA-861's names, so that a curve that both standards announce is listed once.
            let name = match curve {
                TransferFunction::Pq => cta::TransferFunction::Pq.name(),
                TransferFunction::Hlg => cta::TransferFunction::Hlg.name(),
                _ => None,
            };
            name.into_iter().for_each(|name| add_once(&mut summary.hdr_formats, name));
        }
        if !self.audio_rates.is_empty() {
            add_once(&mut summary.audio_formats, cta::AudioFormat::Lpcm.to_string());
        }
    }
}
