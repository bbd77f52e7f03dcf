//! DisplayID's part of the summary. It fills what the other blocks leave open.

use super::*;
use crate::edid::summary::add_once;
use crate::edid::{ColorFormat, Summary, Tile, cta};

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
        if self.offers_ycbcr_420() {
            summary.offer_color_format(ColorFormat::Ycbcr420);
        }
        match self {
            Self::Product(product) | Self::Product2(product) => product.summarise(summary),
            Self::Serial(serial) => fill_text(&mut summary.serial_text, &serial.serial_text),
            Self::AppleModule(module) => {
                fill_text(&mut summary.part_number, &module.part_number.text);
                fill_text(&mut summary.serial_text, &module.serial.serial_text);
            }
            Self::Parameters2(parameters) => parameters.summarise(summary),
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
                summary.offer_tile(Tile {
                    across: tiles.tiles_across,
                    down: tiles.tiles_down,
                    column: tiles.column,
                    row: tiles.row,
                    width_px: tiles.h_active,
                    height_px: tiles.v_active,
                    single_enclosure: tiles.single_enclosure,
                });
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

impl Parameters2 {
    fn summarise(&self, summary: &mut Summary) {
        summary.bits_per_color = summary.bits_per_color.or(self.native_bits_per_color);
        let known = &mut summary.capabilities.luminance;
        let full_screen_nits = self.max_luminance_nits.filter(|nits| *nits > 0.0);
        known.max_nits = known.max_nits.or(self.peak_nits());
        known.max_frame_average_nits = known.max_frame_average_nits.or(full_screen_nits);
        known.min_nits = known.min_nits.or(self.min_luminance_nits);
    }

    fn peak_nits(&self) -> Option<f64> {
        [self.peak_luminance_nits, self.max_luminance_nits]
            .into_iter()
            .flatten()
            .find(|nits| *nits > 0.0)
    }
}

/// By the code of each `Depth`, and of each `SubsampledDepth`.
const DEPTHS: &[u8] = &[6, 8, 10, 12, 14, 16];
const SUBSAMPLED_DEPTHS: &[u8] = &[8, 10, 12, 14, 16];

/// DisplayID offers a format by giving it any depth.
fn offer_at(summary: &mut Summary, format: ColorFormat, depths: impl Iterator<Item = u8>) {
    for bits in depths {
        summary.offer_color_format(format);
        summary.offer_depths(format, [bits]);
    }
}

impl DisplayInterface {
    fn summarise(&self, summary: &mut Summary) {
        offer_at(summary, ColorFormat::Rgb444, self.rgb_depths.picks(DEPTHS));
        offer_at(summary, ColorFormat::Ycbcr444, self.ycbcr_444_depths.picks(DEPTHS));
        offer_at(summary, ColorFormat::Ycbcr422, self.ycbcr_422_depths.picks(SUBSAMPLED_DEPTHS));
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
        offer_at(summary, ColorFormat::Rgb444, self.rgb_depths.picks(DEPTHS));
        offer_at(summary, ColorFormat::Ycbcr444, self.ycbcr_444_depths.picks(DEPTHS));
        offer_at(summary, ColorFormat::Ycbcr422, self.ycbcr_422_depths.picks(SUBSAMPLED_DEPTHS));
        offer_at(summary, ColorFormat::Ycbcr420, self.ycbcr_420_depths.picks(SUBSAMPLED_DEPTHS));
        // Under CTA-861's names, so that what both standards announce is listed once.
        for (space, curve) in self.spaces_and_curves() {
            let space = match space {
                ColorSpace::Srgb => Some(cta::ColorSpace::Srgb),
                ColorSpace::AdobeRgb => Some(cta::ColorSpace::OpRgb),
                ColorSpace::DciP3 => Some(cta::ColorSpace::St2113Rgb),
                ColorSpace::Bt2020 => Some(cta::ColorSpace::Bt2020Rgb),
                _ => None,
            };
            space
                .into_iter()
                .for_each(|space| add_once(&mut summary.capabilities.colorimetry, space));
            match curve {
                TransferFunction::Pq => summary.offer_transfer_function(cta::TransferFunction::Pq),
                TransferFunction::Hlg => {
                    summary.offer_transfer_function(cta::TransferFunction::Hlg)
                }
                _ => {}
            }
        }
        if !self.audio_rates.is_empty() {
            let mut rates_hz: Vec<_> = self.audio_rates.picks(&[48_000, 44_100, 32_000]).collect();
            rates_hz.reverse();
            summary.offer_stereo_pcm(rates_hz);
        }
    }

    fn spaces_and_curves(&self) -> impl Iterator<Item = (ColorSpace, TransferFunction)> {
        /// By the code of each `UsualColorSpace`.
        const USUAL: &[(ColorSpace, TransferFunction)] = &[
            (ColorSpace::Srgb, TransferFunction::Srgb),
            (ColorSpace::Bt601, TransferFunction::Bt601),
            (ColorSpace::Bt709, TransferFunction::Bt1886),
            (ColorSpace::AdobeRgb, TransferFunction::AdobeRgb),
            (ColorSpace::DciP3, TransferFunction::DciP3),
            (ColorSpace::Bt2020, TransferFunction::Bt2020),
            (ColorSpace::Bt2020, TransferFunction::Pq),
        ];
        let more = self.more_color_spaces.iter().map(|it| (it.color_space, it.transfer_function));
        self.color_spaces.picks(USUAL).chain(more)
    }
}
